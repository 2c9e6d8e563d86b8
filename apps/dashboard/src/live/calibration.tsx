import { Button, Checkbox, FileInput, NumberInput, TagsInput, TextInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { sinew, useAction, useApi } from '../api/queries.js';
import { ActionButton } from '../parts/buttons.js';
import { Choice } from '../parts/choice.js';
import { Form } from '../parts/form.js';
import { duration } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Failure, isActive, JobProgress, Notice } from '../parts/states.js';
import { type Keys, readKeys } from '../parts/yaml.js';
import { shown } from '../results/metrics.js';
import { changeQuery, useQueryString } from '../shell/url.js';
import { Cue } from './cue.js';
import { type Feed, useFeed } from './feed.js';

const SUGGESTED = ['fist', 'open', 'flexion', 'extension', 'pinch', 'point'];

export function Calibration({ device, feed }: { device: v1.Device; feed: Feed }): ReactNode {
  const [{ calibration: id }] = useQueryString();
  const query = useApi('getCalibration', id ? { id } : undefined, {
    everyMs: (calibration) => isActive(calibration) && 500,
  });
  const [calibration, cue] = [query.data, useFeed(feed, 'cue')];

  if (calibration && isActive(calibration)) {
    return (
      <Panel
        title="Calibrating"
        actions={
          <ActionButton size="compact-sm" fz="xs" act={() => sinew.cancelCalibration({ id })}>
            Cancel
          </ActionButton>
        }
      >
        {cue?.label && (
          <Cue
            {...cue}
            step={JSON.stringify(cue)}
            note={`Repetition ${cue.repetition}${cue.next && ` · next: ${cue.next}`}`}
          />
        )}
        <JobProgress progress={calibration.progress} />
      </Panel>
    );
  }
  return (
    <Panel
      title="Calibrate"
      note="Follow the cues. Sinew keeps the recording, trains on it, and switches the device to the new model."
    >
      {query.error && <Failure error={query.error} />}
      {calibration?.error && <Notice tone="bad">{calibration.error}</Notice>}
      {calibration?.scores && <Outcome calibration={calibration} />}
      {calibration?.state === 'succeeded' && !calibration.model && (
        <Notice tone="good">
          The recording is kept as <Link href={`/datasets/${calibration.datasetId}`}>a labelled data set</Link>.
        </Notice>
      )}
      <Plan device={device} />
    </Panel>
  );
}

function Outcome({ calibration }: { calibration: v1.Calibration }): ReactNode {
  const { model, runId, candidates } = calibration;
  const metric = useApi('getRun', { id: runId }, { fixed: true }).data?.metrics.at(0);
  if (!metric) return null;
  const isTryOutOnly = candidates.at(0)?.tryOutOnly;
  return (
    <Notice tone="good">
      The device now {isTryOutOnly ? 'tries out' : 'runs'} {model}. Its {metric.title} on{' '}
      <Link href={`/runs/${runId}`}>held-out repetitions</Link> was{' '}
      {shown(metric, candidates.at(0)?.score ?? calibration.scores?.accuracy)} in this sitting; expect less on another
      day.
      {candidates.at(0)?.warnings.map((warning) => (
        <strong key={warning}> {warning}</strong>
      ))}
      {isTryOutOnly && ' It takes whole attempts, so the stream keeps the model that it had.'}
      {candidates.length > 1 && (
        <ul>
          {candidates.map((candidate) => (
            <li key={candidate.runId}>
              <Link href={`/runs/${candidate.runId}`}>{candidate.name}</Link>: {shown(metric, candidate.score)}
            </li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

async function keysOf(file: File | null): Promise<Keys> {
  const { keys = {}, problem } = file ? readKeys(await file.text(), file.name) : {};
  if (problem) throw new Error(problem);
  return keys;
}

function Plan({ device }: { device: v1.Device }): ReactNode {
  const presets = useApi('listPresets', {}, { fixed: true }).data?.presets ?? [];
  const [gestures, setGestures] = useState(SUGGESTED.slice(0, 4));
  const [numbers, setNumbers] = useState<Record<'repetitions' | 'hold' | 'rest', number | string>>({
    repetitions: 3,
    hold: 3,
    rest: 2,
  });
  const [{ name, preset }, setModel] = useState({ name: '', preset: '' });
  const [subject, setSubject] = useState('');
  const [recordOnly, setRecordOnly] = useState(false);
  const [experiment, setExperiment] = useState<File | null>(null);
  const [repetitions, hold, rest] = [Number(numbers.repetitions), Number(numbers.hold), Number(numbers.rest)];
  const start = useAction(
    async () => {
      const timing = { repetitions, holdMs: Math.round(1000 * hold), restMs: Math.round(1000 * rest) };
      const { id } = await sinew.startCalibration({
        device: device.id,
        gestures,
        name,
        subject,
        recordOnly,
        spec: { ...(await keysOf(experiment)), ...(preset && { preset }) },
        ...timing,
      });
      changeQuery({ calibration: id });
    },
    { quiet: true },
  );
  const field = (key: keyof typeof numbers, label: string): ReactNode => (
    <NumberInput
      label={label}
      hideControls
      allowNegative={false}
      value={numbers[key]}
      onChange={(value) => setNumbers({ ...numbers, [key]: value })}
    />
  );
  return (
    <Form onSubmit={start.mutate}>
      <div className="fields small">
        <TagsInput
          className="wide"
          label="Gestures, besides rest"
          placeholder="Add"
          data={SUGGESTED}
          value={gestures}
          onChange={setGestures}
        />
        {field('repetitions', 'Repetitions')}
        {field('hold', 'Hold (s)')}
        {field('rest', 'Rest (s)')}
        <Choice
          label="Preset"
          none="The default (control)"
          options={presets.map((one) => one.name)}
          value={preset}
          onChange={(chosen) => setModel({ name, preset: chosen })}
        />
        <FileInput
          label="Experiment file"
          placeholder="None"
          accept=".yaml,.yml"
          clearable
          clearButtonProps={{ 'aria-label': 'Use no experiment file' }}
          value={experiment}
          onChange={setExperiment}
        />
        <TextInput
          label={recordOnly ? "Data set's name" : "Model's name"}
          placeholder={device.name}
          value={name}
          onChange={(event) => setModel({ preset, name: event.target.value })}
        />
        <TextInput
          label="Subject"
          placeholder="1"
          value={subject}
          onChange={(event) => setSubject(event.target.value)}
        />
      </div>
      <Checkbox
        label="Only record: keep the labelled data set, and train nothing"
        checked={recordOnly}
        onChange={(event) => setRecordOnly(event.target.checked)}
      />
      {presets.some((one) => one.name === preset && one.keys?.task === 'regression') && (
        <p className="hint">The cues will move, and each gesture becomes an axis from 0 to 1.</p>
      )}
      {start.error && <Failure error={start.error} />}
      <div className="row">
        <Button type="submit" loading={start.isPending} disabled={!device.connected || gestures.length === 0}>
          {recordOnly ? 'Start recording' : 'Start calibration'}
        </Button>
        <span className="muted">It takes {duration(gestures.length * repetitions * (hold + rest) + rest)}.</span>
      </div>
    </Form>
  );
}
