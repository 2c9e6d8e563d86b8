import { encodeFrame } from '@sinew/devices';
import { Peers, Queue } from '@sinew/platform/grpc-client';
import { SimulatedArm } from '@sinew/signal';
import { eventually, platform } from './platform.js';

export const START = { channels: 4, sampleRateHz: 1000 };

/** A simulated device on a gRPC stream, which keeps all that it is sent. Its arm is that of subject 1, session 1 in `syntheticFolder`. */
export function connectDevice(token, start, { grpc } = platform) {
  const peers = new Peers(grpc);
  const requests = new Queue();
  const { channels, sampleRateHz } = { ...START, ...start };
  const arm = new SimulatedArm({ channels, sampleRateHz, session: '1' });
  requests.push({ start: { ...START, ...start } });
  let timer;
  const device = {
    arm,
    responses: [],
    sequence: 0,
    gesture: 'rest',
    isOpen: true,
    all: (key) => device.responses.flatMap((response) => response[key] ?? []),
    send: (frame) => requests.push({ frame }),
    /** Sends frames of 25 ms. */
    hold(gesture, frames = 1) {
      for (let sent = 0; sent < frames; sent++)
        device.send({ sequence: device.sequence++, samples: encodeFrame(arm.next(gesture, sampleRateHz / 40)) });
    },
    /** Keeps sending the cue's gesture, or else `device.gesture`, until the stream ends. */
    keepSending(everyMs = 25) {
      const next = () => device.hold(device.all('cue').at(-1)?.label || device.gesture);
      timer = setInterval(() => (device.isOpen ? next() : clearInterval(timer)), everyMs).unref();
      return device;
    },
    /** Follows a calibration's cues to their end. Each frame waits for its answer, so a slow machine changes nothing. */
    async followCues() {
      const before = device.all('cue').length;
      const cued = () => device.all('cue').slice(before).at(-1)?.label;
      while (cued() !== '') {
        device.hold(cued() ?? 'rest', 2);
        await device.answered();
      }
    },
    stopSending: () => clearInterval(timer),
    /** Waits for the answer to the last frame. */
    async answered() {
      while (
        device.isOpen &&
        device.responses.findLast(({ sequence }) => sequence !== undefined)?.sequence !== device.sequence - 1
      )
        await new Promise((resolve) => setTimeout(resolve, 1));
    },
    opened: () => eventually(() => expect(device.responses[0]?.opened).toBe(true)).then(() => device),
    end() {
      requests.end();
      return device.ended;
    },
    /** The error that ended the stream, if one did. */
    ended: (async () => {
      try {
        for await (const response of peers.as({ token }).stream(requests)) device.responses.push(response);
        return undefined;
      } catch (error) {
        return error;
      } finally {
        device.isOpen = false;
        peers.close();
      }
    })(),
  };
  return device;
}
