// Formats that Sinew knows but does not read, each with the way to a format that it does.
import { headText } from './text.js';

interface Unread {
  /** Matches the file's first bytes, as Latin-1. */
  readonly signature?: RegExp;
  /** Tells the format of a file that no reader has taken. */
  readonly extension?: RegExp;
  readonly message: string;
}

const inPython = 'Load it in Python, and save the samples with numpy.savez or to_csv.';
const unpack = 'Unpack it first.';

/* eslint-disable no-control-regex -- Signatures are bytes. */
const UNREAD: readonly Unread[] = [
  {
    signature: /^..\(C\) CED |^S64.{0,8}[\0-\x08]/s,
    extension: /\.smrx?$/i,
    message: 'a Spike2 file. In Spike2, export it as a MATLAB file, as text or as EDF.',
  },
  { signature: /^CEDFILE/, message: 'a CED Signal file. In Signal, export it as a MATLAB file or as text.' },
  {
    signature: /^\0\x10\0{6}.{8}datx/s,
    extension: /\.s?hpf$/i,
    message: 'a Delsys EMGworks or Trigno file. Export it as CSV, with the Delsys File Utility or Trigno Discover.',
  },
  {
    signature: /^[^\0]{1,96}\.(?:sig|sip)\0.{150,254}ustar/s,
    extension: /\.otb[+4]?$/i,
    message: 'an OT BioLab file. In OT BioLab, export it as a MATLAB file or as CSV.',
  },
  { extension: /\.adi(?:cht|dat)$/i, message: 'a LabChart file. In LabChart, export it as a MATLAB file or as text.' },
  { signature: /^CFWB/, message: 'a LabChart binary export. In LabChart, export it as a MATLAB file or as text.' },
  { signature: /^POLY SAMPLE FILE/, message: 'a TMSi Poly5 file. Convert it to EDF or XDF.' },
  { signature: /^TDSm/, message: 'a LabVIEW TDMS file. Export it as CSV, or as LabVIEW text (.lvm).' },
  { signature: /^GDF \d/, message: 'a GDF file. Convert it to EDF, as with BioSig or MNE.' },
  { signature: /^ABF[ 2].?[\0\x01-\x08\x80-\xff]/s, message: 'an Axon ABF file. Export it as text.' },
  { signature: /^\x02\x27\x91\xc6|^\xac\x27\x91\xd6/, message: 'an Intan file. Convert it to a MATLAB file.' },
  { signature: /^\0\0\0\x64\0\0\0\x1f\0\0\0\x14/, message: 'an MNE FIF file. Export it as EDF or BrainVision.' },
  {
    extension: /\.eeg$/i,
    message: 'BrainVision samples with no header beside them. Put the .vhdr in the same folder.',
  },
  {
    signature: /^Brain ?Vision.{1,30} Marker File/,
    message: 'BrainVision markers with no header beside them. Put the .vhdr and .eeg in the same folder.',
  },
  {
    signature: /^\x80[\x02-\x05](?:\x95.{4}\0{4}|[\]}(]q|c[a-z_.]+\n)|^(?:\([dl]p\d\n|c(?:numpy|copy_reg)[\w.]*\n)/s,
    extension: /\.(?:pkl|pickle|p|joblib|pth?)$/i,
    message: `a Python pickle, which Sinew never opens, as that would run its code. ${inPython}`,
  },
  { signature: /^(?:ARROW1|FEA1)\0/, message: 'an Arrow or Feather file. Save it as Parquet.' },
  { signature: /^RD[XA][23]\n/, extension: /\.(?:rds|rda|rdata)$/i, message: 'an R file. Save it with write.csv.' },
  { signature: /^Octave-1-[LB]/, message: "in Octave's own format. Save it with save -v7." },
  { signature: /^SQLite format 3\0/, message: 'an SQLite database. Export the table of samples as CSV.' },
  { signature: /^CDF[\x01\x02\x05]/, message: 'a NetCDF file. Save it as HDF5 or CSV.' },
  { signature: /^\xd0\xcf\x11\xe0/, message: 'an old or encrypted Excel file. Save it as .xlsx or CSV.' },
  { signature: /^\x1f\x8b\x08/, message: `compressed with gzip. ${unpack}` },
  {
    signature: /^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ])/s,
    message: `an archive. ${unpack}`,
  },
  { signature: /^(?:ID3[\x02-\x04]|OggS\0|fLaC\0)/, message: 'compressed audio. Save it as WAV.' },
  { signature: /^(?:%PDF-|\x89PNG|\xff\xd8\xff[\xe0\xe1]|GIF8[79]a)/, message: 'a document or picture, not samples.' },
  { signature: /^\{\\rtf/, message: 'rich text. Save it as plain text.' },
  { signature: /^(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)/i, message: 'a web page. Download the file itself.' },
  { signature: /^(?:\xef\xbb\xbf)?<\?xml/, message: 'XML. Export the samples as CSV.' },
  {
    signature: /^version https:\/\/git-lfs|^(?:\.\.\/)*\/?(?:\.git\/)?annex\/objects\//,
    message: 'a pointer to the recording, not the recording. Fetch it with git lfs pull or git annex get.',
  },
];
/* eslint-enable no-control-regex */

/** What to say of a file whose first bytes show a format that is not read. */
export function unreadFormatOf(head: Buffer, fileName: string): string | undefined {
  const start = head.toString('latin1', 0, 512);
  const signed = UNREAD.find(({ signature }) => signature?.test(start));
  // Several programs keep their files in a zip, a tar or gzip, and then only the name tells which.
  const isWrapped = start.startsWith('PK\x03\x04') || signed?.message.endsWith(unpack);
  return ((isWrapped ? byName(fileName) : undefined) ?? signed)?.message;
}

const byName = (fileName: string): Unread | undefined => UNREAD.find(({ extension }) => extension?.test(fileName));

/** What to say of a file that no reader has taken. Only one with no sign of a header can be bare samples. */
export function unknownFormat(head: Buffer, fileName: string): string {
  const start = head.toString('latin1', 0, 1024);
  const hasWords = /^[A-Za-z][A-Za-z\d ]{3}|[A-Za-z][a-z]{6}|[A-Z]{7}|(?:[A-Za-z]\0){8}/.exec(start)?.[0];
  // Quiet 16-bit samples can spell letters too, but hardly a row of so many different ones.
  const hasHeader = hasWords !== undefined && new Set(hasWords).size > 3;
  const cure =
    hasHeader ||
    headText(head.subarray(0, 32))
      ?.trim()
      .match(/^[ -~\s]{16}/)
      ? 'It has a header of its own: export it as EDF, CSV or a MATLAB file from the program that wrote it.'
      : 'If it is bare samples, describe them in dataset.yaml: format: {type: raw, sampleType, channels}.';
  return byName(fileName)?.message ?? `not in a format that Sinew reads. ${cure}`;
}
