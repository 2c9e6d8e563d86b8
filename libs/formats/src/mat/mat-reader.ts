import { InputError } from '@sinew/core';
import { withColumnRoles } from '../columns/columns.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { OpenRecording, Reader } from '../reading/reader.js';
import { openBiopatrec } from './biopatrec.js';
import { openVariable } from './mat-variable.js';
import type { MatVariables } from './mat-value.js';
import { readMat5 } from './mat5.js';
import { withMat73 } from './mat73.js';
import { openNinapro } from './ninapro.js';

export const matReader: Reader = {
  name: 'mat',
  placesColumns: true,
  detects: (head) => /^MATLAB [57]\.\d MAT-file/.test(head.toString('latin1', 0, 20)),
  open(source, hints) {
    if (source.size > LIMITS.matBytes) {
      throw new InputError(
        source.name,
        `a MAT-file may take ${sizeText(LIMITS.matBytes)}. Split it, or save it as EDF or CSV.`,
      );
    }
    const open = (variables: MatVariables): OpenRecording => {
      const known =
        hints.variable === undefined
          ? (openBiopatrec(variables, source.name) ?? openNinapro(variables, source.name))
          : undefined;
      return known ? withColumnRoles(known, source.name, hints) : openVariable(variables, source.name, hints);
    };
    // Version 7.3 is HDF5 behind a block of 512 bytes.
    return source.read(512, 4).toString('latin1') === '\x89HDF' ? withMat73(source, open) : open(readMat5(source));
  },
};
