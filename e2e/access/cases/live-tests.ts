import { eventually } from '../../support/platform.js';

export default async function cases({ site: { client } }) {
  // The cases of devices keep it streaming.
  const { id: device } = await client.getDevice({ device: 'band' });
  const start = { device, kind: 'motion', participant: 'P1' };
  const trials = [{ gesture: 'fist', timesMs: [0] }];
  const { id } = await eventually(() => client.startLiveTest(start));
  await client.finishLiveTest({ device, id, trials });
  return {
    listLiveTests: {},
    getLiveTest: { id },
    exportLiveTestSignal: { id },
    startLiveTest: start,
    finishLiveTest: { device, id, trials },
    deleteLiveTest: { id },
  };
}
