// Calling the services over gRPC. It loads neither Nest nor the database.
export * from './control-messages.js';
export { Queue } from './queue.js';
export type { Credentials } from './invoke.js';
export { Peers } from './peers.js';
