import { openArrays } from '../arrays/open-arrays.js';
import type { Variables } from '../arrays/value.js';
import { withColumnRoles } from '../columns/columns.js';
import { checkHeldSize } from '../reading/limits.js';
import type { OpenRecording, Reader } from '../reading/reader.js';
import { isMat4, readMat4 } from './mat4.js';
import { readMat5 } from './mat5.js';
import { withMat73 } from './mat73.js';
import { isOctaveText, readOctaveText } from './octave-text.js';
import { openAcqKnowledge } from './vendors/acqknowledge.js';
import { openBiopatrec } from './vendors/biopatrec.js';
import { openDelsys } from './vendors/delsys.js';
import { openLabChart } from './vendors/labchart.js';
import { openNinapro } from './vendors/ninapro.js';
import { openOtBioLab } from './vendors/otbiolab.js';
import { openShimmer } from './vendors/shimmer.js';
import { openSpike2 } from './vendors/spike2.js';

/** Each opens the files of one program or data set, which it knows by their variables. */
const VENDORS: readonly ((variables: Variables, fileName: string) => OpenRecording | undefined)[] = [
  openBiopatrec,
  openNinapro,
  openLabChart,
  openAcqKnowledge,
  openSpike2,
  openOtBioLab,
  openDelsys,
  openShimmer,
];

/** Other programs put their own words in the header's text, but all end it with a version and a byte-order mark. */
const isMat5 = (head: Buffer): boolean =>
  /^MATLAB [57]\.\d MAT-file/.test(head.toString('latin1', 0, 20)) ||
  ['\0\x01IM', '\x01\0MI'].includes(head.toString('latin1', 124, 128));

export const matReader: Reader = {
  name: 'mat',
  placesColumns: true,
  detects: (head) => isMat5(head) || isMat4(head) || isOctaveText(head),
  open(source, hints) {
    checkHeldSize(source, 'a MAT-file');
    const open = (fields: Variables): OpenRecording => {
      for (const vendor of hints.variable === undefined ? VENDORS : []) {
        const known = vendor(fields, source.name);
        if (known) return withColumnRoles(known, source.name, hints);
      }
      return openArrays('mat', { type: 'struct', fields }, source.name, hints);
    };
    if (isOctaveText(source.read(0, 1000)))
      return openArrays('mat', { type: 'struct', fields: readOctaveText(source) }, source.name, hints);
    if (!isMat5(source.read(0, 128))) return open(readMat4(source));
    // Version 7.3 is HDF5 behind a block of 512 bytes.
    return source.read(512, 4).toString('latin1') === '\x89HDF' ? withMat73(source, open) : open(readMat5(source));
  },
};
