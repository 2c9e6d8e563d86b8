import type { Model } from '@sinew/pipeline';
import { compileModel, type Footprint } from './compile-model.js';
import { LIBRARY_PROPERTIES, readmeOf, SKETCH } from './files/arduino.js';
import { hostProgramOf, MAKEFILE } from './files/host.js';
import { headerOf, sourceOf, tablesOf } from './files/library.js';
import { selfTestOf } from './files/self-test.js';

export interface CExport {
  /** The text of each file, by its path. Together they are an Arduino library with a Makefile. */
  readonly files: Readonly<Record<string, string>>;
  readonly footprint: Footprint;
}

/** A model as C99. It refuses a pipeline with a step that has no emitter. `place` names the model in errors. */
export function exportAsC(model: Model, place: string): CExport {
  const compiled = compileModel(model.data, place);
  const files = {
    'README.md': readmeOf(compiled),
    Makefile: MAKEFILE,
    'library.properties': LIBRARY_PROPERTIES,
    'src/sinew_model.h': headerOf(compiled),
    'src/sinew_model.c': sourceOf(compiled),
    'src/sinew_tables.h': tablesOf(compiled),
    'src/sinew_self_test.c': selfTestOf(model, compiled),
    'extras/predict.c': hostProgramOf(compiled),
    'examples/Predict/Predict.ino': SKETCH,
  };
  return { files, footprint: compiled.footprint };
}
