import { type Board, sendCommands } from '@sinew/devices/boards';
import { browserInterface, chosen } from './interfaces.js';
import { SerialLine } from './serial-line.js';
import type { Source } from './source.js';

const SILENT_MS = 5000;

/** Asks the user for the board's port, and opens it. */
export async function openSerialSource(title: string, board: Board, baudRate: number): Promise<Source> {
  const line = await SerialLine.open(await chosen(browserInterface('serial').requestPort(), 'port'), baudRate);
  let sending = Promise.resolve();
  const send = (commands: Board['begin']): Promise<void> =>
    (sending = sending.then(() => sendCommands(commands, (bytes) => line.write(bytes))));
  let watchdog: ReturnType<typeof setInterval> | undefined;
  return {
    ...board,
    title,
    line,
    start(events) {
      let heardMs = 0;
      const begin = (): void => {
        const decode = board.decoder(true);
        heardMs = performance.now();
        line.onData = (bytes) => {
          const readings = decode(bytes);
          if (readings.some((reading) => !('lost' in reading))) heardMs = performance.now();
          events.read(readings);
        };
        void send(board.begin);
      };
      line.onLost = () => events.away('The board is unplugged. It goes on when it is plugged in again.');
      line.onReopen.push(begin);
      // A board that was switched off and on behind its dongle leaves the port open, and must be started again.
      watchdog = setInterval(() => {
        if (!line.isPlugged || performance.now() - heardMs < SILENT_MS) return;
        events.away('The board gives no samples. Check that it is on, its kind, its channels and its baud rate.');
        begin();
      }, SILENT_MS / 5);
      begin();
    },
    async close() {
      clearInterval(watchdog);
      await send(board.end);
      await line.close();
    },
  };
}
