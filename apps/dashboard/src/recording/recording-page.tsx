import { Button, Menu } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { ChevronDown, Download } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useRole } from '../api/caller.js';
import { sinew, useAction, useAll, useApi } from '../api/queries.js';
import { labelColours } from '../charts/palette.js';
import { Caution } from '../parts/caution.js';
import { Choice } from '../parts/choice.js';
import { counted, figure } from '../parts/format.js';
import { Page, PageOf } from '../parts/page.js';
import { saveDownload } from '../parts/save.js';
import { Failure, Loaded, Notice } from '../parts/states.js';
import { readKeys } from '../parts/yaml.js';
import { cautionsOf, SyntheticTag } from '../results/marks.js';
import { useQueryString } from '../shell/url.js';
import { limitsOf, rateOf } from '../signal/range.js';
import { spansOf, type Track } from '../signal/tracks.js';
import { useView } from '../signal/use-range.js';
import { Viewer } from '../signal/viewer.js';
import { Detector } from './detector.js';
import { useEditing } from './editing.js';
import { filterChoicesOf } from './filters.js';
import { faultsOf, noisyShadesOf, noisySpansOf, Quality } from './quality.js';
import { EditableSpans, EditControls } from './segment-editor.js';
import { Spectrum } from './spectrum.js';

export function RecordingPage({ id }: { id: string }): ReactNode {
  const query = useApi('getRecording', { id }, { fixed: true });
  const dataset = useApi('getDataset', query.data && { dataset: query.data.datasetId });
  return (
    <PageOf kind="Recording" trail={[['Data sets', '/datasets']]} query={query}>
      {(recording) => <Loaded query={dataset}>{(of) => <Recording recording={recording} dataset={of} />}</Loaded>}
    </PageOf>
  );
}

function Recording({ recording, dataset }: { recording: v1.Recording; dataset: v1.Dataset }): ReactNode {
  const { path, subject, session, acquisition, format, findings } = recording;
  const summary = [
    `Subject ${subject}`,
    `session ${session}`,
    `${counted(acquisition?.channels.length ?? 0, 'channel')} at ${figure(rateOf(recording), 6)} Hz`,
    format,
  ].join(' · ');
  return (
    <Page
      title={path}
      trail={[
        ['Data sets', '/datasets'],
        [dataset.name, `/datasets/${dataset.id}`],
      ]}
      tags={<SyntheticTag of={dataset} />}
      summary={summary}
      actions={<Downloads id={recording.id} />}
    >
      {findings.length > 0 && (
        <Notice tone="warn">
          {findings.map(({ channel, message }) => (channel ? `${channel}: ${message}` : message)).join('\n')}
        </Notice>
      )}
      <Caution value={cautionsOf([{ ...dataset, replication: false }])}>
        <Workbench recording={recording} dataset={dataset} />
      </Caution>
    </Page>
  );
}

function Workbench({ recording, dataset }: { recording: v1.Recording; dataset: v1.Dataset }): ReactNode {
  const [{ filter, segments: name, detect }, change] = useQueryString();
  const isMember = useRole('member');
  const [recordingId, rate] = [recording.id, rateOf(recording)];
  const view = useView(useMemo(() => limitsOf(recording), [recording]));
  const colourOf = useMemo(() => labelColours(dataset.labels, recording.restLabel), [dataset, recording]);
  const labels = useMemo(() => spansOf(recording.labels, rate, colourOf), [recording, rate, colourOf]);
  const choices = filterChoicesOf(recording);
  const filters = choices.find(({ key }) => key === filter)?.filters;

  const tried = detect ? readKeys(detect, 'detect').keys : undefined;
  const found = useApi('detectSegments', tried && { recordingId, method: tried }, { fixed: true });
  const names = distinct(
    useAll('listSegmentations', 'segmentations', { dataset: dataset.id }).data?.map((one) => one.name) ?? [],
  );
  const stored = useApi('getSegments', name ? { recordingId, name } : undefined);
  const editing = useEditing(recording, stored.data);
  const editor = isMember && editing && { recording, range: view.range, editing };

  const tracks: Track[] = labels.length > 0 ? [{ name: 'Labels', spans: labels }] : [];
  if (found.data) tracks.push({ name: 'Detected', spans: spansOf(found.data.segments, rate, colourOf) });
  if (editing) {
    const spans = spansOf(editing.draft, rate, colourOf);
    const content = editor ? <EditableSpans {...editor} spans={spans} /> : undefined;
    tracks.push({ name: `Segments v${editing.stored.segmentation?.version ?? ''}`, spans, content });
  }
  const quality = useApi('getQuality', { recordingId }, { fixed: true });
  const noise = useMemo(() => {
    const faults = faultsOf(quality.data);
    return { spans: noisySpansOf(faults), shades: noisyShadesOf(faults) };
  }, [quality.data]);
  const shades = [...(tracks.at(-1)?.spans.filter(({ text }) => text !== recording.restLabel) ?? []), ...noise.shades];
  if (noise.spans.length > 0) tracks.push({ name: 'Noise', spans: noise.spans });

  const controls = (
    <>
      {names.length > 0 && (
        <Choice
          size="xs"
          aria-label="Kept segments"
          none="No kept segments"
          options={names}
          value={name}
          onChange={(segments) => change({ segments })}
        />
      )}
      {choices.length > 0 && (
        <Choice
          size="xs"
          maw={200}
          aria-label="Filter"
          none="Raw"
          options={choices.map(({ key, name }) => [key, name])}
          value={filter}
          onChange={(filter) => change({ filter })}
        />
      )}
    </>
  );
  return (
    <>
      {stored.error && <Failure error={stored.error} />}
      <Viewer title="Signal" {...{ recording, view, filters, tracks, labels, shades, controls }}>
        {editor && <EditControls {...editor} labels={dataset.labels} />}
      </Viewer>
      <div className={isMember ? 'halves' : undefined}>
        <Spectrum recording={recording} range={view.range} filters={filters} />
        {isMember && <Detector recording={recording} tried={tried} found={found} />}
      </div>
      <Quality query={quality} />
    </>
  );
}

const FORMATS = { '': 'The original file', edf: 'EDF+', bdf: 'BDF+', csv: 'CSV' };

function Downloads({ id }: { id: string }): ReactNode {
  const download = useAction((format: string) =>
    saveDownload(format ? sinew.exportRecording({ id, format }) : sinew.downloadOriginal({ id })),
  );
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button
          variant="default"
          loading={download.isPending}
          leftSection={<Download size={16} />}
          rightSection={<ChevronDown size={14} />}
        >
          Download
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {Object.entries(FORMATS).map(([format, name]) => (
          <Menu.Item key={format} onClick={() => download.mutate(format)}>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
