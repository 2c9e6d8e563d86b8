export const RETRY_MS = 500;

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export function ignore(): void {
  // What fails on hardware that has gone is told by the loss of that hardware.
}
