/* Runs an exported model on samples that the emulator has loaded, and prints lines of a name and a number. */
#include <stdint.h>

#include "sinew_model.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_VALUE REGISTER(0xE000E018)
/* Under -icount shift=0 an instruction takes 1 ns, and the board's clock runs at 25 MHz. */
#define INSTRUCTIONS_PER_TICK 40
#define UNUSED_STACK 0xA5A5A5A5u

extern uint32_t data_start[], data_end[], data_in_flash[], flash_end[], bss_end[], stack_top[];

/* It lies in the board's external memory, and stands in for a converter. */
static const struct {
  uint32_t count;
  float samples[][SINEW_CHANNELS];
} *const recording = (const void *)0x21000000;

static sinew_model model;

static void call_host(uint32_t operation, uintptr_t parameter) {
  register uint32_t r0 __asm__("r0") = operation;
  register uintptr_t r1 __asm__("r1") = parameter;
  __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void report(const char *name, uint32_t value) {
  char digits[13] = "00000000000\n";
  for (int at = 10; at > 0; at--, value /= 10) digits[at] = (char)('0' + value % 10);
  digits[0] = ' ';
  call_host(0x04, (uintptr_t)name);
  call_host(0x04, (uintptr_t)digits);
}

static uint32_t instructions_since(uint32_t tick) { return ((tick - SYSTICK_VALUE) & 0xFFFFFF) * INSTRUCTIONS_PER_TICK; }

static __attribute__((noinline)) void run(void) {
  SYSTICK_RELOAD = 0xFFFFFF;
  SYSTICK_CONTROL = 5;
  report("wrong", (uint32_t)sinew_self_test(&model));

  /* A loop of a million instructions checks the count. */
  uint32_t tick = SYSTICK_VALUE, turns = 500000;
  __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(turns) : : "cc");
  report("million", instructions_since(tick));

  tick = SYSTICK_VALUE;
  for (uint32_t i = 0; i < recording->count; i++) {
    sinew_prediction prediction;
    if (sinew_push(&model, recording->samples[i], &prediction) != SINEW_PREDICTED) continue;
    report("instructions", instructions_since(tick));
    report("label", (uint32_t)prediction.label);
    tick = SYSTICK_VALUE;
  }
}

void reset(void) {
  volatile uint32_t *word;
  uint32_t *stack;
  __asm__ volatile("mov %0, sp" : "=r"(stack));
  COPROCESSOR_ACCESS |= 0xFu << 20;
  __asm__ volatile("dsb\n isb");
  for (word = data_start; word < bss_end; word++) *word = word < data_end ? data_in_flash[word - data_start] : 0;
  for (; word < stack; word++) *word = UNUSED_STACK;
  run();
  for (word = bss_end; *word == UNUSED_STACK;) word++;
  report("flashBytes", (uintptr_t)flash_end);
  report("ramBytes", (uintptr_t)bss_end - (uintptr_t)data_start + (uintptr_t)stack_top - (uintptr_t)word);
  call_host(0x18, 0x20026);
}

static void fault(void) { call_host(0x18, 0x20023); }

static const struct {
  uint32_t *stack;
  void (*handlers[3])(void);
} vectors __attribute__((section(".vectors"), used)) = {stack_top, {reset, fault, fault}};
