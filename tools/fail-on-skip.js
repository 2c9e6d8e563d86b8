// A Jest reporter that fails the run when a test was skipped, so that a missing tool cannot pass for a green run.

/** What no package can supply. A test that skips for one of these says so in its name. */
const EXCUSED = /\(needs (real data|the right to)/;

export default class FailOnSkip {
  #error;

  onRunComplete(_contexts, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status, fullName }) => status === 'pending' && !EXCUSED.test(fullName))
      .map(({ fullName }) => `  ${fullName}\n`);
    if (skipped.length === 0) return;
    this.#error = new Error('Tests were skipped.');
    process.stderr.write(`These tests were skipped. List what they need in .ci/packages.txt.\n${skipped.join('')}`);
  }

  getLastError() {
    return this.#error;
  }
}
