import { Button, NumberInput, TextInput } from '@mantine/core';
import { useDebouncedValue, useWindowEvent } from '@mantine/hooks';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { parseDocument } from 'yaml';
import { tell, useAction, useApi } from '../api/queries.js';
import { Choice } from '../parts/choice.js';
import { Fold } from '../parts/fold.js';
import { counted, words } from '../parts/format.js';
import { Panel } from '../parts/page.js';
import { Failure, JobProgress, Loaded } from '../parts/states.js';
import { type Column, TablePanel } from '../parts/table.js';
import { lineOf, readKeys, YamlEditor } from '../parts/yaml.js';
import type { Picked } from './picked-files.js';
import { sendDataset } from './send.js';

const CAPTURES = ['subject', 'session', 'repetition', 'label'] as const;
const MAX_LISTED = 200;

export function Review({
  picked,
  manifest: proposed,
  onBack,
}: {
  picked: Picked;
  manifest: string;
  onBack: () => void;
}): ReactNode {
  const [, navigate] = useLocation();
  const [manifest, setManifest] = useState(proposed);
  const [settled] = useDebouncedValue(manifest, 300);
  const paths = picked.files.map(({ path }) => path);
  const plan = useApi('planImport', { paths, manifest: settled }, { keep: true, fixed: true });
  const [progress, setProgress] = useState<v1.Progress>();

  const send = useAction(
    async (stop: AbortController) => {
      const id = await sendDataset(
        picked,
        { manifest, unmatched: plan.data?.unmatched ?? [] },
        stop.signal,
        setProgress,
      );
      tell(`${picked.name} has been imported.`);
      return id;
    },
    { quiet: true },
  );
  useWindowEvent('beforeunload', (event) => {
    if (send.isPending) event.preventDefault();
  });
  const isReady = plan.isSuccess && !plan.isPlaceholderData && settled === manifest;

  return (
    <>
      {send.error && !send.variables.signal.aborted && <Failure error={send.error} />}
      <div className="halves top">
        <Panel title="How to read the files" note={noteOn(picked, proposed)}>
          {proposed && (
            <>
              <CommonKeys manifest={manifest} onChange={setManifest} disabled={send.isPending} />
              <YamlEditor name="dataset.yaml" text={manifest} onChange={setManifest} disabled={send.isPending} />
            </>
          )}
          {send.isPending && <JobProgress progress={progress} />}
          <div className="row">
            <Button
              leftSection={<Upload size={16} />}
              disabled={!isReady}
              loading={send.isPending}
              onClick={() => send.mutate(new AbortController(), { onSuccess: (id) => navigate(`/datasets/${id}`) })}
            >
              {plan.data ? `Upload ${counted(plan.data.recordings.length, 'recording')}` : 'Upload'}
            </Button>
            <Button variant="default" onClick={send.isPending ? () => send.variables.abort() : onBack}>
              {send.isPending ? 'Cancel' : 'Choose other files'}
            </Button>
          </div>
        </Panel>
        <div className="stack">
          <Loaded query={plan}>{(matched) => <Matches {...matched} />}</Loaded>
        </div>
      </div>
    </>
  );
}

function noteOn(picked: Picked, proposed: string): string {
  if (!proposed) return 'This is EMG-BIDS, which describes itself.';
  return picked.manifest ? 'From its own dataset.yaml.' : 'Proposed from the paths. Check what each capture takes.';
}

/** The keys that files most often leave unsaid. They edit the YAML, and keep its comments. */
function CommonKeys({
  manifest,
  onChange,
  disabled,
}: {
  manifest: string;
  onChange: (text: string) => void;
  disabled: boolean;
}): ReactNode {
  const { keys } = readKeys(manifest, 'dataset.yaml');
  const field = (key: string): { value: string; disabled: boolean } => ({
    value: lineOf(keys?.[key]),
    disabled: disabled || !keys,
  });
  const set = (key: string, value: string | number): void => {
    const document = parseDocument(manifest);
    if (value === '') document.delete(key);
    else document.set(key, value);
    onChange(document.toString({ lineWidth: 0 }));
  };
  return (
    <div className="fields pairs">
      <TextInput label="Name" {...field('name')} onChange={(event) => set('name', event.target.value)} />
      <NumberInput
        label="Sample rate (Hz)"
        placeholder="As the files state"
        hideControls
        allowNegative={false}
        {...field('sampleRateHz')}
        onChange={(value) => set('sampleRateHz', value === '' ? '' : Number(value))}
      />
      <TextInput
        label="Label that means rest"
        placeholder="None"
        {...field('restLabel')}
        onChange={(event) => set('restLabel', event.target.value)}
      />
      <Choice
        label="Mains (Hz)"
        none="Not known"
        options={['50', '60']}
        {...field('mainsHz')}
        onChange={(value) => set('mainsHz', value && Number(value))}
      />
    </div>
  );
}

function Matches({ recordings, unmatched }: v1.PlanImportResponse): ReactNode {
  const captured = CAPTURES.filter((capture) => recordings.some((recording) => recording[capture]));
  const columns: Column<v1.PlannedRecording>[] = [
    { name: 'File', value: ({ path }) => path },
    ...captured.map((capture) => ({ name: words(capture), value: (row: v1.PlannedRecording) => row[capture] })),
  ];
  const note = [
    counted(recordings.length, 'recording'),
    ...captured.map((capture) => counted(distinct(recordings.map((row) => row[capture])).length, capture)),
  ].join(' · ');
  return (
    <TablePanel title="What it matches" note={note} columns={columns} rows={recordings} firstRows={12}>
      {unmatched.length > 0 && (
        <Fold title={`${counted(unmatched.length, 'file')} left out`} summary={unmatched.slice(0, 5).join(', ')}>
          <pre className="code">
            {[...unmatched.slice(0, MAX_LISTED), ...(unmatched.length > MAX_LISTED ? ['…'] : [])].join('\n')}
          </pre>
        </Fold>
      )}
    </TablePanel>
  );
}
