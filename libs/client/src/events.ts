import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { ApiError, errorFromProblem, isBreak } from './api-error.js';

/** The messages of a stream of server-sent events, as the platform writes them. */
export async function* readEvents(body: ReadableStream<BufferSource>): AsyncGenerator {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  // The package's own stream would drop the events that wait in it when the connection breaks.
  const parsed: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (message) => parsed.push(message) });
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      parser.feed(chunk.value);
      for (const { event, data } of parsed.splice(0)) {
        if (event === 'end') return;
        if (event === 'problem') throw errorFromProblem(data, 'The event stream failed.');
        yield JSON.parse(data);
      }
    }
  } catch (error) {
    if (!isBreak(error)) throw error;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  throw new ApiError('unavailable', 'The connection to the platform was lost.');
}
