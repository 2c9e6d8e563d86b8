// npm run docs:features: writes docs/features.md from the registry of features.
import { writeFileSync } from 'node:fs';
import { features, SOURCES } from '@sinew/features';
import { format } from 'prettier';
import { z } from 'zod';

export const PAGE = new URL('../docs/features.md', import.meta.url);

const INTRODUCTION = `<!-- Written by \`npm run docs:features\`, from libs/features and tools/feature-reference.js. -->

# Features

An experiment's \`features\` lists features and groups, by name or with options. Each gives a column for every channel, or
several. [Signal steps](signal-steps.md) has the filters, \`sinew features\`, the cache and the speed.

\`\`\`yaml
window: { lengthMs: 200, stepMs: 50 } # or: segment
features:
  - TDAR
  - { type: RMS, kind: fmg, log: true }
  - { type: KURT, wavelet: { name: db2, levels: 3 } }
\`\`\`

One conformance suite holds every feature and group to these rules:

- Values agree with NumPy, SciPy and PyWavelets within 1e-5 + 2e-5 × the value, on signals of about unit size.
  \`tools/expected/main.py\` makes the expected values.
- A window's values are the same to the bit alone, in a batch, and streamed in chunks of any size.
- Frequencies follow the recording's own rate.
- Values are finite on flat, clipped and tiny signals. A ratio is 0 where its denominator is, and ln 0 counts as ln 1e-37.
- No default holds a unit. A change from µV to V only scales or shifts a column.
- Features that ignore an offset keep their precision under one of 30,000 times the signal.

In the formulas x is a window of N samples, μ its mean, σ its standard deviation and Δ the first difference. P is the one-sided
power density at frequency f. A source describes or uses the feature; the formula here is what is computed.`;

const DIFFERENCES = `## Differences from LibEMG

The names are LibEMG's, but these values are not, so a model cannot be moved between the two.

| Feature | Here |
|---|---|
| SSC | Strict changes only, so a flat channel scores 0 |
| WAMP, LD | No constant in an assumed unit |
| MFL | Of the squared steps, not of their sizes |
| MSR, MPK | Of the samples' sizes |
| VAR | Over N − 1 |
| TDPSD | The six descriptors of the signal itself, not combined with those of its logarithm |
| CC | The standard recursion |
| MNF, MDF, MNP, SM, DFTR | Of a power density at the recording's rate, unpadded by default |
| SAMPEN, FUZZYEN | A default tolerance of 0.2 |
| HJORTH | About the mean, and COMP is over MOB |
| MZP, RMSPHASOR, WLPHASOR, MSWT | As in the formulas above |`;

const cell = (text) => text.replace(/[|*]/g, '\\$&');
const code = (value) => `\`${value}\``;
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
const optionsOf = ({ options }) => z.toJSONSchema(options, { io: 'input' }).properties;

function valuesOf(option) {
  if (option.enum) return option.enum.length > 5 ? `${option.enum[0]} … ${option.enum.at(-1)}` : option.enum.join(', ');
  if (option.maximum !== undefined) return `${option.minimum} to ${option.maximum}`;
  if (option.type === 'number') return option.minimum === undefined ? 'above 0' : `from ${option.minimum}`;
  return { boolean: 'true, false', string: 'text', array: 'a list', object: 'the keys below' }[option.type];
}

const optionRow = (name, option) => [
  code(name),
  valuesOf(option),
  String(option.default ?? ''),
  option.description ?? '',
];

export function featureReference() {
  const groups = features.methods.filter((feature) => 'members' in feature);
  const singles = features.methods.filter((feature) => !groups.includes(feature));
  const common = optionsOf(groups[0]);
  const ownOptions = (feature) => Object.entries(optionsOf(feature)).filter(([name]) => !(name in common));
  const described = singles.flatMap((feature) =>
    ownOptions(feature).map(([name, option]) => ({ feature: feature.name, row: optionRow(name, option) })),
  );
  const OPTION_HEAD = ['Option', 'Values', 'Default', 'Meaning'];
  const sections = [
    INTRODUCTION,
    '## Groups',
    table(
      ['Group', 'Members', 'Source'],
      groups.map(({ name, formula, citation }) => [name, formula, citation]),
    ),
    '## Single features',
    table(
      ['Name', 'What', 'Formula', 'Options', 'Source'],
      singles.map((feature) => {
        const names = ownOptions(feature).map(([name]) => code(name));
        return [feature.name, feature.summary, feature.formula, names.join(', '), feature.citation];
      }),
    ),
    '## Options',
    'Every feature and group takes these. Features of several channels together, RAW, DFTR and HISTORY take no `wavelet`.',
    table(OPTION_HEAD, [
      ...Object.entries(common).map(([name, option]) => optionRow(name, option)),
      ...Object.entries(common.wavelet.properties).map(([name, option]) => optionRow(`wavelet.${name}`, option)),
    ]),
    "These are a feature's own. To set one for a group's member, list the members instead.",
    table(
      ['Of', ...OPTION_HEAD],
      [...Map.groupBy(described, ({ row }) => row.join()).values()].map((same) => [
        same.map(({ feature }) => feature).join(', '),
        ...same[0].row,
      ]),
    ),
    DIFFERENCES,
    '## Sources',
    Object.entries(SOURCES)
      .map(([short, full]) => `- ${short}. ${full}`)
      .join('\n'),
  ];
  return format(sections.join('\n\n'), { parser: 'markdown', singleQuote: true, printWidth: 120 });
}

if (import.meta.main) writeFileSync(PAGE, await featureReference());
