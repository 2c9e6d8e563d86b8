import { newSite } from '../support/platform.js';

it("keeps the wearer's code with a calibration", async () => {
  const { client } = await newSite();
  const device = (await client.createDevice({ name: 'arm' })).device.id;
  await client.simulate({ device });
  const { id } = await client.startCalibration({ device, gestures: ['fist', 'open'], subject: 'P2' });
  expect(await client.cancelCalibration({ id })).toMatchObject({ state: 'cancelled', subject: 'P2' });
  await client.stopSimulation({ device });
});
