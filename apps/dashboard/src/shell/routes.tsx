import { Compass } from 'lucide-react';
import { lazy, type ReactNode, useEffect } from 'react';
import { Redirect, Route, Switch, useLocation } from 'wouter';
import { DatasetPage } from '../datasets/dataset-page.js';
import { DatasetsPage } from '../datasets/datasets-page.js';
import { NewExperimentPage } from '../experiment/new-experiment-page.js';
import { DevicePage } from '../live/device-page.js';
import { DevicesPage } from '../live/devices-page.js';
import { LiveTestPage, LiveTestsPage } from '../live-tests/live-tests-page.js';
import { ModelPage } from '../models/model-page.js';
import { ModelsPage } from '../models/models-page.js';
import { LinkButton } from '../parts/buttons.js';
import { Page } from '../parts/page.js';
import { Empty } from '../parts/states.js';
import { RecordingPage } from '../recording/recording-page.js';
import { ComparePage } from '../results/compare-page.js';
import { LeaderboardPage } from '../results/leaderboard-page.js';
import { RunPage } from '../results/run-page.js';
import { SitePage } from '../site/site-page.js';

// It alone needs the zip library.
const UploadPage = lazy(async () => ({ default: (await import('../datasets/upload-page.js')).UploadPage }));

export function Routes(): ReactNode {
  // A tab is the third part of a path, and keeps the page where it is.
  const page = useLocation()[0].split('/').slice(0, 3).join('/');
  useEffect(() => {
    scrollTo(0, 0);
  }, [page]);

  return (
    <Switch key={page}>
      <Route path="/">
        <Redirect to="/datasets" replace />
      </Route>
      <Route path="/datasets" component={DatasetsPage} />
      <Route path="/datasets/new" component={UploadPage} />
      <Route path="/datasets/:id/:tab?">{(params) => <DatasetPage {...params} />}</Route>
      <Route path="/recordings/:id">{(params) => <RecordingPage {...params} />}</Route>
      <Route path="/experiments/new" component={NewExperimentPage} />
      <Route path="/runs" component={LeaderboardPage} />
      <Route path="/runs/:id/:tab?">{(params) => <RunPage {...params} />}</Route>
      <Route path="/compare" component={ComparePage} />
      <Route path="/models" component={ModelsPage} />
      <Route path="/models/versions" component={ModelPage} />
      <Route path="/live" component={DevicesPage} />
      <Route path="/live/:id/:tab?">{(params) => <DevicePage {...params} />}</Route>
      <Route path="/live-tests" component={LiveTestsPage} />
      <Route path="/live-tests/:id">{(params) => <LiveTestPage {...params} />}</Route>
      <Route path="/site/:tab?">{(params) => <SitePage {...params} />}</Route>
      <Route>
        <Page title="Not found">
          <Empty
            Icon={Compass}
            title="There is no page at this address"
            action={<LinkButton href="/datasets">Go to the data sets</LinkButton>}
          />
        </Page>
      </Route>
    </Switch>
  );
}
