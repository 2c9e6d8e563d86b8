/** What stands above a column of text. */
export interface Heading {
  /** As written, with its unit. */
  readonly text: string;
  readonly name: string;
  readonly unit: string;
  readonly sampleRateHz?: number;
  /** The rest come only from a vendor's layout. */
  readonly kind?: string;
  readonly alias?: string;
  readonly isLeftOut?: boolean;
}
