import { csvLine } from '@sinew/core';
import type { CompiledModel } from '../compile-model.js';
import { initialiser, stringLiteral } from '../literals.js';

export const MAKEFILE = `CFLAGS ?= -O2 -Wall -Wextra
SOURCES = extras/predict.c src/sinew_model.c src/sinew_self_test.c

predict: $(SOURCES) src/sinew_model.h src/sinew_tables.h
\t$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) -o $@ $(SOURCES) $(LDFLAGS) -lm

test: predict
\t./predict --self-test

clean:
\trm -f predict

.PHONY: test clean
`;

const cellOf = (text: string): string => stringLiteral(csvLine([text]).slice(0, -1));

function printingOf({ data, outputNames }: CompiledModel): string {
  if (data.targets) {
    const positions = outputNames.map((name) => `${name} command`);
    return String.raw`static const char *const header = ${stringLiteral(csvLine(['startMs', 'endMs', ...outputNames]).slice(0, -1))};
static const char *const command_header = ${stringLiteral(csvLine(positions).slice(0, -1))};

static void print_prediction(const sinew_prediction *prediction, int with_commands) {
  for (int t = 0; t < SINEW_OUTPUTS; t++) printf(",%.6g", (double)prediction->outputs[t]);
  for (int t = 0; with_commands && t < SINEW_OUTPUTS; t++) printf(",%.5g", (double)prediction->positions[t]);
}`;
  }
  return String.raw`static const char *const header = "startMs,endMs,label,confidence";
static const char *const command_header = "command";
/* The labels as cells of CSV. */
static const char *const labels[SINEW_OUTPUTS] = ${initialiser(outputNames.map(cellOf), 4)};
static const char *const rest = ${cellOf(data.restLabel ?? 'rest')};

static void print_prediction(const sinew_prediction *prediction, int with_commands) {
  printf(",%s,", labels[prediction->label]);
  print_rounded((double)prediction->confidence, 4);
  if (with_commands) printf(",%s", prediction->command < 0 ? rest : labels[prediction->command]);
}`;
}

/** A program for a computer, which prints what `sinew predict` does. */
export function hostProgramOf(compiled: CompiledModel): string {
  return String.raw`/* Reads samples as CSV with no header on standard input, and prints a row for each window. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../src/sinew_model.h"

#define SPACE " \t\r\n"

/* With no zeros at the end. An exact half rounds up, as it does in Sinew. */
static void print_rounded(double value, int digits) {
  char text[64];
  const double scale = pow(10, digits);
  const int is_half = fma(value, scale, -floor(value * scale)) == 0.5;
  int end = snprintf(text, sizeof text, "%.*f", digits, is_half ? value + 0.25 / scale : value);
  while (text[end - 1] == '0') end--;
  printf("%.*s", text[end - 1] == '.' ? end - 1 : end, text);
}

${printingOf(compiled)}

/* An empty cell is a lost value. Gives 0, and says why, where the line is no row of samples. */
static int parse_row(char *line, unsigned long number, float *sample) {
  int columns = 0;
  for (char *cell = line;; cell++) {
    char *end;
    const double value = strtod(cell, &end);
    if (columns < SINEW_CHANNELS) sample[columns] = end == cell ? NAN : (float)value;
    columns++;
    cell = end + strspn(end, SPACE);
    if (*cell == '\0') break;
    if (*cell == ',') continue;
    fprintf(stderr, "line %lu, column %d: not a number. Give numbers between commas, with no header.\n", number, columns);
    return 0;
  }
  if (columns == SINEW_CHANNELS) return 1;
  fprintf(stderr, "line %lu: %d columns, where the model has %d channels. Give one column for each channel.\n", number,
          columns, SINEW_CHANNELS);
  return 0;
}

static int predict(sinew_model *model, int with_commands) {
  static char line[128 * SINEW_CHANNELS + 4096];
  printf("%s%s%s\n", header, with_commands ? "," : "", with_commands ? command_header : "");
  sinew_init(model);
  for (unsigned long number = 1; fgets(line, sizeof line, stdin); number++) {
    float sample[SINEW_CHANNELS];
    sinew_prediction prediction;
    if (strlen(line) == sizeof line - 1) {
      fprintf(stderr, "line %lu: too long for %d channels. Give one sample on each line.\n", number, SINEW_CHANNELS);
      return 2;
    }
    char *row = number == 1 && strncmp(line, "\357\273\277", 3) == 0 ? line + 3 : line;
    if (row[strspn(row, SPACE)] == '\0') continue;
    if (!parse_row(row, number, sample)) return 2;
    if (sinew_push(model, sample, &prediction) != SINEW_PREDICTED) continue;
    print_rounded((double)(model->samples - SINEW_WINDOW) * 1000 / SINEW_SAMPLE_RATE_HZ, 3);
    putchar(',');
    print_rounded((double)model->samples * 1000 / SINEW_SAMPLE_RATE_HZ, 3);
    print_prediction(&prediction, with_commands);
    putchar('\n');
    fflush(stdout);
  }
  return ferror(stdin) || fflush(stdout) != 0 || ferror(stdout);
}

int main(int count, char **arguments) {
  static sinew_model model;
  if (count == 1) return predict(&model, 0);
  if (count == 2 && strcmp(arguments[1], "--commands") == 0) return predict(&model, 1);
  if (count == 2 && strcmp(arguments[1], "--self-test") == 0) {
    const int wrong = sinew_self_test(&model);
    if (wrong == 0) puts("The self-test passed.");
    else fprintf(stderr, "The self-test failed: %d outputs differ from Sinew's.\n", wrong);
    return wrong != 0;
  }
  fputs("Usage: predict [--commands] < samples.csv, or predict --self-test\n", stderr);
  return 2;
}
`;
}
