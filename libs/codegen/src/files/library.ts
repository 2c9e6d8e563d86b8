import type { CompiledModel } from '../compile-model.js';
import { doubleLiteral, initialiser, stringLiteral } from '../literals.js';
import { routinesFor } from '../routines/index.js';

const CLASSIFIER_MEMBERS = `  float outputs[SINEW_OUTPUTS]; /* The probability of each label. */
  int label;                    /* The likeliest, as an index into sinew_output_names. -1 at a gap. */
  float confidence;             /* Its probability. */
  int command;                  /* The label of the gesture that the decoder commands, or -1 for rest. */`;

const REGRESSOR_MEMBERS = `  float outputs[SINEW_OUTPUTS];   /* The value of each target in sinew_output_names. */
  float positions[SINEW_OUTPUTS]; /* Those values after a dead band, smoothing and limits: what to command. */`;

export function headerOf({ data, program, sampleRateHz, featureCount, outputNames, footprint }: CompiledModel): string {
  return `/* A model exported by Sinew. It is C99, uses no heap, and needs only libm. Do not build it with -ffast-math. */
#ifndef SINEW_MODEL_H
#define SINEW_MODEL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SINEW_CHANNELS ${data.acquisition.channels.length}
#define SINEW_SAMPLE_RATE_HZ ${doubleLiteral(sampleRateHz)}
#define SINEW_WINDOW ${program.window} /* Samples in a window. */
#define SINEW_STEP ${program.step} /* Samples from one window to the next. */
#define SINEW_FEATURES ${featureCount}
#define SINEW_OUTPUTS ${outputNames.length}
#define SINEW_IS_REGRESSOR ${data.targets ? 1 : 0}
#define SINEW_REST (${data.labels.findIndex((label) => label === data.restLabel)}) /* The index of the rest label, or -1 where there is none. */

/* Estimates for a 32-bit microcontroller. */
#define SINEW_FLASH_BYTES ${footprint.flashBytes}
#define SINEW_RAM_BYTES ${footprint.ramBytes}
#define SINEW_MULTIPLICATIONS_PER_WINDOW ${footprint.multiplications}

/* Text in UTF-8. */
extern const char *const sinew_channel_names[SINEW_CHANNELS];
extern const char *const sinew_channel_units[SINEW_CHANNELS];
extern const char *const sinew_output_names[SINEW_OUTPUTS];

typedef struct {
${data.targets ? REGRESSOR_MEMBERS : CLASSIFIER_MEMBERS}
} sinew_prediction;

/* The state of one stream. It is large, so make it static rather than local. */
typedef struct {
  uint64_t samples; /* How many have been pushed. */
  int32_t filled;   /* How many of them are in the window. Negative between windows that lie apart. */
  int32_t spoiled;  /* How many more must come before the last gap has left the window. */
  float held[SINEW_CHANNELS];
  float window[SINEW_CHANNELS][SINEW_WINDOW];
  float features[SINEW_FEATURES];
  float work[${Math.max(1, program.workLength)}];
${program.fields.map((field) => `  ${field}`).join('\n')}
} sinew_model;

typedef enum {
  SINEW_WAITING,   /* No window ended, and the prediction is untouched. */
  SINEW_PREDICTED, /* A window ended with this sample. */
  SINEW_GAP        /* A window ended that holds a lost sample. The prediction commands rest. */
} sinew_status;

/* Call it before the first sample, and again to begin a new stream. */
void sinew_init(sinew_model *model);

/* Takes one sample of every channel, in the order and units of training. Pass NAN for a value that was lost. */
sinew_status sinew_push(sinew_model *model, const float values[SINEW_CHANNELS], sinew_prediction *prediction);

/* Runs a synthetic signal, and gives the number of outputs that differ from Sinew's own. It leaves the model as new. */
int sinew_self_test(sinew_model *model);

#ifdef __cplusplus
}
#endif

#endif
`;
}

export function sourceOf({ data, program, outputNames }: CompiledModel): string {
  const { channels } = data.acquisition;
  const texts = (name: string, count: string, items: readonly string[]): string =>
    `const char *const sinew_${name}[${count}] = ${initialiser(items.map(stringLiteral), 4)};`;
  const steps = `/* Filters one sample of every channel, and keeps what the features will read. */
static void take_sample(sinew_model *m, float *sample) {
${program.bodyOf('sample')}
  if (m->filled >= 0)
    for (int c = 0; c < SINEW_CHANNELS; c++) m->window[c][m->filled] = sample[c];
}

static void extract_features(sinew_model *m) {
${program.bodyOf('features')}
}

static void estimate(sinew_model *m, float *outputs) {
${[program.bodyOf('transforms'), program.bodyOf('estimate')].filter(Boolean).join('\n')}
}

static void decode(sinew_model *m, sinew_prediction *out) {
${program.bodyOf('decode')}
}

static void reset_decoder(sinew_model *m) {
${program.bodyOf('rest')}
}

static void command_rest(sinew_model *m, sinew_prediction *out) {
  reset_decoder(m);
${program.bodyOf('gap')}
}

static void advance(sinew_model *m) {
  m->filled -= SINEW_STEP;
  slide(m->window, SINEW_CHANNELS);
${program.bodyOf('advance')}
}`.replace(/\n\n(?= {2}|\})/g, '\n');

  return `/* A model exported by Sinew: routines first, then the pipeline's steps. Its constants are in sinew_tables.h. */
#include "sinew_model.h"

#include <math.h>
#include <string.h>

#include "sinew_tables.h"

enum { N = SINEW_WINDOW };

${texts(
  'channel_names',
  'SINEW_CHANNELS',
  channels.map(({ name }) => name),
)}
${texts(
  'channel_units',
  'SINEW_CHANNELS',
  channels.map(({ unit }) => unit),
)}
${texts('output_names', 'SINEW_OUTPUTS', outputNames)}

${[...routinesFor(steps), steps].join('\n\n')}

void sinew_init(sinew_model *m) {
  memset(m, 0, sizeof *m);
  reset_decoder(m);
}

sinew_status sinew_push(sinew_model *m, const float values[SINEW_CHANNELS], sinew_prediction *out) {
  float sample[SINEW_CHANNELS];
  if (m->spoiled > 0) m->spoiled--;
  for (int c = 0; c < SINEW_CHANNELS; c++) {
    if (isfinite(values[c])) m->held[c] = values[c];
    else m->spoiled = N;
    sample[c] = m->held[c];
  }
  take_sample(m, sample);
  m->samples++;
  if (++m->filled < N) return SINEW_WAITING;

  if (m->spoiled > 0) {
    command_rest(m, out);
  } else {
    extract_features(m);
    estimate(m, out->outputs);
    decode(m, out);
  }
  advance(m);
  return m->spoiled > 0 ? SINEW_GAP : SINEW_PREDICTED;
}
`;
}

export function tablesOf({ program }: CompiledModel): string {
  return `/* What the model learned, and its filters' coefficients. Only sinew_model.c includes this. */\n\n${program.tables.join('\n\n')}\n`;
}
