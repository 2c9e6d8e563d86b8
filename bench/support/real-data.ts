import { join } from 'node:path';

/** The folder of real recordings, which lies beside the checkout and is no part of it. */
export const REAL_DATA: string = join(process.env.SHARED_DIR ?? join(import.meta.dirname, '../../../shared'), 'data');
