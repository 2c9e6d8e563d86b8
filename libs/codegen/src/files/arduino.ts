import { type CompiledModel, describeFootprint } from '../compile-model.js';

export const LIBRARY_PROPERTIES = `name=SinewModel
version=1.0.0
author=Sinew
maintainer=Sinew
sentence=A model that recognises movements from surface EMG, exported by Sinew.
paragraph=It needs a 32-bit board, and is quickest on one with a floating-point unit.
category=Signal Input/Output
url=
architectures=*
includes=sinew_model.h
`;

export const SKETCH = `// Reads the analog pins from A0 on, and prints a command for each window.
#include <math.h>
#include <sinew_model.h>

static sinew_model model;
static const double PERIOD_US = 1e6 / SINEW_SAMPLE_RATE_HZ;
static uint32_t due_us;
static double fraction_us;

// Change this to give each channel in the unit and with the offset of the training recordings.
static float readChannel(int channel) { return (float)analogRead(A0 + channel); }

void setup() {
  Serial.begin(115200);
  Serial.println(sinew_self_test(&model) == 0 ? "The self-test passed." : "The self-test failed.");
  due_us = micros();
}

// The push that ends a window can outlast several samples, which this loop then reads late. For a real device, sample
// from a timer or by DMA into a queue, and push from that queue here.
void loop() {
  if ((int32_t)(micros() - due_us) < 0) return;
  fraction_us += PERIOD_US;
  due_us += (uint32_t)fraction_us;
  fraction_us -= floor(fraction_us);

  float sample[SINEW_CHANNELS];
  for (int c = 0; c < SINEW_CHANNELS; c++) sample[c] = readChannel(c);
  sinew_prediction prediction;
  if (sinew_push(&model, sample, &prediction) == SINEW_WAITING) return;
#if SINEW_IS_REGRESSOR
  for (int t = 0; t < SINEW_OUTPUTS; t++) {
    Serial.print(prediction.positions[t]);
    Serial.print(t + 1 < SINEW_OUTPUTS ? "," : "\\n");
  }
#else
  Serial.println(prediction.command < 0 ? "rest" : sinew_output_names[prediction.command]);
#endif
}
`;

export function readmeOf({ data, program, sampleRateHz, footprint }: CompiledModel): string {
  return `# A model exported by Sinew

It takes ${data.acquisition.channels.length} channels at ${sampleRateHz} Hz, and predicts from the last ${program.window} samples after every ${program.step}.
${describeFootprint(footprint)}${data.synthetic ? '\nIt was trained on synthetic signal.' : ''}

    make                       # builds ./predict
    make test                  # checks the build against Sinew's own outputs
    ./predict < samples.csv    # a column for each channel, and no header

For firmware, compile the files in \`src/\` and read \`src/sinew_model.h\`. For Arduino, copy this folder into your
sketchbook's \`libraries\` folder, and open the example \`Predict\`.

Sinew's export has been tried on an emulated Cortex-M4F, and on no physical board. It is research software, not a
medical device.
`;
}
