import { Button, MultiSelect, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { Database, Play } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useAction, useAll, useApi } from '../api/queries.js';
import { Figure } from '../charts/figure.js';
import { LinkButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { Fold } from '../parts/fold.js';
import { counted, moment, words } from '../parts/format.js';
import { Page, Panel } from '../parts/page.js';
import { saveFile } from '../parts/save.js';
import { Empty, Failure, Loaded, Loading, Notice, Tag } from '../parts/states.js';
import { DownloadButton } from '../parts/table.js';
import { isKeys, type Keys, lineOf, readKeys, YamlEditor, yamlOf } from '../parts/yaml.js';
import { changeQuery, useQueryString } from '../shell/url.js';
import { LostDatasets } from './lost-datasets.js';
import { SchemaField } from './schema-fields.js';
import { briefOf, type Schema, withKey } from './schema.js';
import { isStored, SegmentsChoice } from './segments-choice.js';
import { firstSplitOf, SplitForm } from './split-form.js';
import { noteOnFolds, SplitPicture } from './split-picture.js';

const FILE_NAME = 'experiment.yaml';
/** In the order in which they act. Keys that the schema gains come after them. */
const STEPS = ['segments', 'treatment', 'filters', 'window', 'features', 'transforms', 'classifier', 'regressor'];
/** The keys that the other task's runs refuse. */
const OTHER_TASKS_KEYS = {
  classification: ['regressor', 'targets', 'axes'],
  regression: ['classifier', 'adaptation', 'movements', 'combine'],
};

export function NewExperimentPage(): ReactNode {
  const datasets = useAll('listDatasets', 'datasets', {});
  const presets = useApi('listPresets', {}, { fixed: true });
  const schema = useApi('getExperimentSchema', {}, { fixed: true });
  const empty = (
    <div className="panel">
      <Empty
        Icon={Database}
        title="An experiment needs a data set"
        action={<LinkButton href="/datasets/new">Upload recordings</LinkButton>}
      />
    </div>
  );
  return (
    <Page title="New experiment" summary="Choose which data train and which test. The preset gives the rest.">
      <Loaded query={datasets}>
        {(all) =>
          all.length === 0 ? (
            empty
          ) : (
            <Loaded query={presets}>
              {(listed) => (
                <Loaded query={schema}>
                  {(read) => <Form all={all} presets={listed.presets} schema={read.schema ?? {}} />}
                </Loaded>
              )}
            </Loaded>
          )
        }
      </Loaded>
    </Page>
  );
}

/** The YAML is the one state. The form reads it and writes it. */
function Form({
  all,
  presets,
  schema,
}: {
  all: readonly v1.Dataset[];
  presets: readonly v1.Preset[];
  schema: Schema;
}): ReactNode {
  const [, navigate] = useLocation();
  const [query, change] = useQueryString();
  const wanted = [query.dataset ?? all[0].id, ...(query.with?.split(',') ?? [])];
  const readable = [...new Set(wanted)].flatMap((id) => all.find((one) => one.id === id) ?? []);
  const lost = wanted.filter((id) => !all.some((one) => one.id === id));
  const [dataset = all[0], ...others] = readable;
  const [name, setName] = useState(query.name ?? '');
  const [written, setWritten] = useState(query.spec);
  const text = written ?? yamlOf({ split: firstSplitOf(dataset) });
  const { keys, problem } = readKeys(text, FILE_NAME);
  const spec = keys ?? {};
  const set = (key: string, value: unknown): void => setWritten(yamlOf(withKey(spec, key, value)));

  const [settled] = useDebouncedValue(written, 300);
  useEffect(() => changeQuery({ spec: settled }), [settled]);
  const data = { dataset: dataset.id, otherDatasets: others.map(({ id }) => id) };
  const asked = settled === written ? keys : readKeys(settled ?? text, FILE_NAME).keys;
  const preview = useApi('previewSplit', asked && { ...data, spec: asked }, { keep: true, fixed: true });
  const start = useAction(() => sinew.createExperiment({ ...data, spec, name }), { quiet: true });
  const isMember = useRole('member');

  const preset = presets.find((one) =>
    spec.preset ? one.name === spec.preset : spec.task === 'regression' ? one.keys?.task === spec.task : one.isDefault,
  );
  const given: Keys = { ...preset?.keys, ...(spec.replication === true && preset?.replicationKeys) };
  const split = spec.split ?? given.split;
  const nameOf = (one: v1.Dataset): string =>
    all.filter(({ name }) => name === one.name).length > 1 ? `${one.name} (${moment(one.createdAt)})` : one.name;
  const chooseDataset = (id: string): void => {
    const { split: _, ...kept } = isStored(spec.segments) ? withKey(spec, 'segments', undefined) : spec;
    if (written !== undefined)
      setWritten(yamlOf({ ...kept, split: firstSplitOf(all.find((one) => one.id === id) ?? dataset) }));
    change({ dataset: id, with: undefined });
  };
  const chooseOthers = (ids: readonly string[]): void => {
    // What was said of the subjects' names does not hold for a data set that is added.
    if (isKeys(spec.split) && ids.length > others.length) set('split', withKey(spec.split, 'sameSubjects', undefined));
    change({ dataset: dataset.id, with: ids.join(',') });
  };

  return (
    <div className="halves top experiment">
      <fieldset className="stack bare" disabled={!keys}>
        <Panel title="Data and method">
          {lost.length > 0 && (
            <LostDatasets ids={lost} runId={query.again} onLeaveOut={() => chooseOthers(data.otherDatasets)} />
          )}
          <div className="fields pairs">
            <Choice
              label="Data set"
              description={`${counted(dataset.subjects.length, 'subject')}, ${counted(dataset.sessions.length, 'session')}, ${counted(dataset.labels.length, 'label')}`}
              options={all.map((one) => [one.id, nameOf(one)])}
              value={dataset.id}
              onChange={chooseDataset}
            />
            <MultiSelect
              label="Together with"
              placeholder={others.length > 0 ? '' : 'No other data set'}
              data={all.filter((one) => one !== dataset).map((one) => ({ value: one.id, label: nameOf(one) }))}
              value={data.otherDatasets}
              onChange={chooseOthers}
            />
            <Choice
              className="wide"
              label="Preset"
              description={preset?.summary}
              options={presets.map((one) => one.name)}
              value={preset?.name ?? lineOf(spec.preset)}
              onChange={(chosen) => set('preset', chosen)}
            />
            <SegmentsChoice
              datasets={[dataset, ...others]}
              value={spec.segments}
              onChange={(chosen) => set('segments', chosen)}
            />
          </div>
        </Panel>
        <Panel title="Split" note="Which segments the model learns from, and which it is scored on.">
          <SplitForm
            schema={schema.properties?.split ?? {}}
            split={isKeys(split) ? split : {}}
            datasets={[dataset, ...others]}
            onChange={(changed) => set('split', changed)}
          />
        </Panel>
        <Options schema={schema} spec={spec} given={given} set={set} />
      </fieldset>
      <div className="stack sticky">
        <Figure
          title="What trains and what tests"
          note={preview.data && noteOnFolds(preview.data)}
          controls={preview.error ? <Failure error={preview.error} /> : preview.isLoading && <Loading />}
        >
          {(width) => preview.data && <SplitPicture width={width} preview={preview.data} />}
        </Figure>
        {preview.data?.replication && <Notice tone="warn">{preview.data.caution}</Notice>}
        <Panel
          title={FILE_NAME}
          note="The same thing as a file. Edit either side."
          actions={
            <DownloadButton format="YAML" of="the experiment" onClick={() => saveFile(FILE_NAME, new Blob([text]))} />
          }
        >
          <YamlEditor name={FILE_NAME} text={text} onChange={setWritten} problem={problem} />
          {start.error && <Failure error={start.error} />}
          <div className="controls">
            <TextInput
              flex={1}
              label="Name, which its models take"
              placeholder={dataset.name}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
            <Button
              leftSection={<Play size={15} />}
              disabled={!keys || !isMember || lost.length > 0}
              loading={start.isPending}
              onClick={() =>
                start.mutate(undefined, {
                  onSuccess: ({ id, runIds }) =>
                    navigate(runIds.length > 1 ? `/runs?experiment=${id}` : `/runs/${runIds[0]}`),
                })
              }
            >
              Run experiment
            </Button>
          </div>
          {lost.length > 0 && <p className="muted">First say whether to go on without the data that cannot be read.</p>}
          {!isMember && <p className="muted">Running one takes the role member.</p>}
        </Panel>
      </div>
    </div>
  );
}

function Options({
  schema,
  spec,
  given,
  set,
}: {
  schema: Schema;
  spec: Keys;
  given: Keys;
  set: (key: string, value: unknown) => void;
}): ReactNode {
  const { preset: _, split: __, task: ___, ...properties } = schema.properties ?? {};
  const hidden = OTHER_TASKS_KEYS[(spec.task ?? given.task) === 'regression' ? 'regression' : 'classification'];
  const keys = [...new Set([...STEPS, ...Object.keys(properties)])].filter(
    (key) => key in properties && (key in spec || !hidden.includes(key)),
  );
  return (
    <Panel title="Options" note="Each is the preset's until you change it." flush>
      {keys.map((key) => {
        const value = key in spec ? spec[key] : given[key];
        return (
          <Fold
            key={key}
            title={words(key)}
            summary={briefOf(value ?? properties[key].default)}
            tag={key in spec && <Tag tone="info">changed</Tag>}
          >
            <div className="stack">
              <SchemaField
                label={words(key)}
                schema={properties[key]}
                value={value}
                onChange={(changed) => set(key, changed)}
              />
              {key in spec && (
                <Button variant="default" size="xs" mr="auto" onClick={() => set(key, undefined)}>
                  Back to the preset's
                </Button>
              )}
            </div>
          </Fold>
        );
      })}
    </Panel>
  );
}
