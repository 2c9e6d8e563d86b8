import { joinTrials } from '../../arrays/tracks.js';
import { numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { kindOf, splitUnit } from '../../columns/units.js';
import { checkChannelCount } from '../../reading/limits.js';
import type { OpenRecording } from '../../reading/reader.js';

const VOLTAGES = ['µV', 'mV'];

/** OT BioLab's export. Each column of `Data` has a `Description` that ends in its unit, as in `Grid (1)[uV]`. */
export function openOtBioLab(variables: Variables, fileName: string): OpenRecording | undefined {
  const descriptions = textsOf(variables.get('Description'));
  const sampleRateHz = numericOf(variables, 'SamplingFrequency')?.values[0];
  const held = variables.get('Data');
  const data = held?.type === 'cell' && held.items.length === 1 ? held.items[0] : held;
  if (!descriptions || !sampleRateHz || data?.type !== 'numeric' || data.shape[1] !== descriptions.length)
    return undefined;
  checkChannelCount(descriptions.length, fileName);
  const channels = descriptions.map((description, c) => {
    const { name, unit } = splitUnit(description);
    // Beside the electrodes lie a force or its target, the auxiliary inputs, and the trains of decomposed motor units.
    const isOther = /^aux|decomposition|acquired data|performed path/i.test(name) || !VOLTAGES.includes(unit);
    return {
      name,
      alias: `ch${c + 1}`,
      unit,
      kind: kindOf(name) ?? (isOther && unit ? 'aux' : undefined),
      sampleRateHz,
    };
  });
  const [length] = data.shape;
  const tracks = channels.map((_, c) => ({ values: data.values, offset: c * length, length }));
  return joinTrials('otbiolab', fileName, channels, [{ tracks }]);
}
