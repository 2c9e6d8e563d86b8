import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SimulatedArm } from '@sinew/signal';
import { bitalinoFrame, cytonPacket } from '@sinew/devices/testing';
import { eventually, folderWith, newSite, platform, syntheticFolder } from '../support/platform.js';
import { itWith } from '../support/programs.js';
import { startSinew } from '../support/serve.js';

let site;
let closers = [];

/** A pseudo-terminal at `path`, whose other end is the test's. What is written once it is unplugged goes nowhere. */
async function plugIn(path) {
  const socat = spawn('socat', [`pty,rawer,link=${path}`, 'stdio']);
  const port = {
    received: '',
    write: (bytes) => socat.killed || socat.stdin.write(bytes),
    unplug: () => socat.kill() && once(socat, 'exit'),
  };
  socat.stdout.on('data', (bytes) => (port.received += bytes.toString('latin1')));
  closers.push(port.unplug);
  await eventually(() => expect(existsSync(path)).toBe(true));
  return port;
}

async function startBridge(device, args) {
  const { secret } = await site.client.createDevice(device);
  const bridge = await startSinew(['bridge', ...args], /\n/, { SINEW_SERVER: platform.url, SINEW_TOKEN: secret });
  closers.push(bridge.stop);
  return bridge;
}

function every(milliseconds, act) {
  const timer = setInterval(act, milliseconds);
  closers.push(() => clearInterval(timer));
}

beforeAll(async () => (site = await newSite()));

afterEach(async () => {
  for (const close of closers.reverse()) await close();
  closers = [];
});

itWith('socat', 'drives a prosthesis from lines, and goes on after the board is unplugged', async () => {
  await site.run((await site.importFolder(syntheticFolder({ subjects: 1 }))).datasetId);
  const [boardPath, handPath] = ['board', 'hand'].map((name) => join(folderWith(), name));
  let board = await plugIn(boardPath);
  const hand = await plugIn(handPath);
  const actions = { gestures: { fist: { text: 1 } }, rest: { text: 0 } };
  const args = [boardPath, '--channels', '4', '--sample-rate-hz', '1000', '--actuator', handPath];
  const bridge = await startBridge({ name: 'arduino', model: 'small-1', actions }, args);
  const arm = new SimulatedArm({ channels: 4 });
  every(25, () => {
    const chunk = arm.next('fist', 25);
    board.write(Array.from(chunk[0], (_, i) => `${chunk.map((channel) => channel[i].toFixed(4))}\r\n`).join(''));
  });
  await eventually(() => expect(hand.received).toMatch(/^0\n(1\n0\n)*1\n$/));
  await board.unplug();
  await eventually(() => expect(hand.received).toMatch(/1\n0\n$/));
  board = await plugIn(boardPath);
  await eventually(() => expect(hand.received).toMatch(/0\n1\n$/));
  expect(await bridge.stop()).toBe(0);
  await eventually(() => expect(hand.received).toMatch(/1\n0\n$/));
});

for (const [protocol, begin, end, packet, expected] of [
  ['bitalino', '\x00\xc3\x0d', '\x00', (n) => bitalinoFrame(n % 16, [768, 0]), [0.8176, -1.6353]],
  [
    'cyton',
    `scx1060100Xx2060100X${[3, 4, 5, 6, 7, 8].map((input) => `x${input}160000X`).join('')}b`,
    's',
    (n) => cytonPacket(n % 256, [1000, -2000, 0, 0, 0, 0, 0, 0]),
    [22.3517, -44.7035],
  ],
]) {
  itWith('socat', `starts, reads and stops a ${protocol} board`, async () => {
    const path = join(folderWith(), 'board');
    const board = await plugIn(path);
    const bridge = await startBridge({ name: protocol }, [path, '--protocol', protocol, '--channels', '2']);
    await eventually(() => expect(board.received).toBe(begin));
    let sent = 0;
    every(20, () => board.write(Buffer.concat(Array.from({ length: 5 }, () => packet(sent++)))));
    let trace;
    for await ({ trace } of site.client.watchDevice({ device: protocol, durationMs: 20_000 })) if (trace) break;
    expect(trace.channels.map(({ max }) => max[0])).toEqual(expected.map((value) => expect.closeTo(value, 3)));
    await bridge.stop();
    await eventually(() => expect(board.received).toBe(begin + end));
  });
}
