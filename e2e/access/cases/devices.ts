import { connectDevice } from '../../support/device.js';

export default async function cases({ site: { client, token }, model }) {
  const { device } = await client.createDevice({ name: 'band', model: model.id });
  // It streams until the last case removes it.
  (await connectDevice(token, { device: device.id }).opened()).keepSending(100);
  const calibration = { device: device.id, gestures: ['fist'] };
  const { id } = await client.startCalibration(calibration);
  await client.cancelCalibration({ id });
  return {
    getMqttAccess: {},
    createDevice: { name: 'another', model: model.id },
    listDevices: {},
    listHeldDevices: { deviceIds: [device.id] },
    getDevice: { device: device.id },
    updateDevice: { device: device.id, actions: { steps: [] } },
    undoAdaptation: { device: device.id },
    resumeAdaptation: { device: device.id },
    renewDeviceToken: { device: device.id },
    deleteDevice: { device: device.id },
    watchDevice: { device: device.id, durationMs: 1 },
    tryOut: { device: device.id, attemptMs: 50 },
    startCalibration: calibration,
    getCalibration: { id },
    watchCalibration: { id },
    cancelCalibration: { id },
  };
}
