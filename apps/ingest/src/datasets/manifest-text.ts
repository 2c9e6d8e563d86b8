/** A data set's dataset.yaml as it was written or, where that was not kept, as it was understood. */
export function manifestTextOf({ manifest, manifestText }: { manifest: unknown; manifestText?: string }): string {
  if (manifestText) return manifestText;
  const { name, files, ...others } = manifest as Record<string, unknown>;
  return Object.entries({ name, files, ...others })
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('');
}
