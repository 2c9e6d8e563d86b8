import { Button, Modal } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useRole } from '../api/caller.js';
import { sinew, useAction, useAll, useApi } from '../api/queries.js';
import { Choice } from '../parts/choice.js';
import { Form } from '../parts/form.js';
import { Failure, Notice } from '../parts/states.js';
import { connect } from './connection.js';
import { recordingSource } from './recording-source.js';

const NAME = 'replay';

interface ReplayProps {
  readonly model: v1.Model;
  /** How the stream names the model. */
  readonly reference: string;
}

/** Streams a stored recording to a model, as the site's device `replay`. No device's model is changed. */
export function ReplayButton(props: ReplayProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!useRole('member')) return null;
  return (
    <>
      <Button
        variant={props.model.synthetic ? 'default' : 'filled'}
        leftSection={<Play size={15} />}
        onClick={() => setOpen(true)}
      >
        Replay a recording
      </Button>
      <Modal opened={isOpen} onClose={() => setOpen(false)} title="Replay a recording">
        <ReplayForm {...props} />
      </Modal>
    </>
  );
}

function ReplayForm({ model, reference }: ReplayProps): ReactNode {
  const [, navigate] = useLocation();
  const isAdmin = useRole('admin');
  const [chosen, setChosen] = useState<{ dataset?: string; subject?: string; recording?: string }>({});
  const devices = useAll('listDevices', 'devices', {}).data;
  const datasets = useAll('listDatasets', 'datasets', {}).data;
  const run = useApi('getRun', model.runId && !model.sharedBy ? { id: model.runId } : undefined);
  const datasetId = chosen.dataset ?? run.data?.datasetId;
  const dataset = datasets?.find(({ id }) => id === datasetId) ?? (run.isLoading ? undefined : datasets?.at(0));
  const query = useAll('listRecordings', 'recordings', dataset && { datasetId: dataset.id });
  const subjects = [...new Set(query.data?.map((one) => one.subject))];
  const subject = subjects.find((one) => one === (chosen.subject ?? model.subject)) ?? subjects.at(0);
  const recordings = query.data?.filter((one) => one.subject === subject) ?? [];
  const recording = recordings.find(({ id }) => id === chosen.recording) ?? recordings.at(0);
  const known = devices?.find(({ name }) => name === NAME);
  const lacksDevice = devices !== undefined && !known && !isAdmin;

  const start = useAction(
    async () => {
      if (!dataset || !recording) return;
      const source = recordingSource(recording, model, dataset.synthetic);
      const device = known?.id ?? (await sinew.createDevice({ name: NAME })).device?.id ?? '';
      await connect({ device, model: reference }, source);
      navigate(`/live/${device}`);
    },
    { quiet: true },
  );
  const error = start.error ?? query.error;
  return (
    <Form onSubmit={start.mutate}>
      <Choice
        label="Data set"
        options={datasets?.map(({ id, name }) => [id, name] as const) ?? []}
        value={dataset?.id}
        onChange={(id) => setChosen({ dataset: id })}
      />
      <Choice
        label="Subject"
        options={subjects}
        value={subject}
        onChange={(one) => setChosen({ dataset: chosen.dataset, subject: one })}
      />
      <Choice
        label="Recording"
        options={recordings.map(({ id, path }) => [id, path] as const)}
        value={recording?.id}
        onChange={(id) => setChosen({ ...chosen, recording: id })}
      />
      <p className="hint">A model does better on a recording that it was trained on than it will on a wearer.</p>
      {datasets?.length === 0 && <Notice>There is nothing to replay. Upload a data set first.</Notice>}
      {lacksDevice && <Notice>Your site's admin must first add a device named "{NAME}", or replay once.</Notice>}
      {error && <Failure error={error} />}
      <Button type="submit" loading={start.isPending} disabled={!recording || !devices || lacksDevice}>
        Replay
      </Button>
    </Form>
  );
}
