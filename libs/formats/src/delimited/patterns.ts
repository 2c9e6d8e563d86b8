/** LabChart leads each line above the samples with a key, as in `ChannelTitle=`. */
export const KEYED_LINE = /^(\w+)=\t/;
export const LABEL =
  /^(?:labels?|class(?:es)?|gestures?|movement|motion|(?:re)?stimulus|target|activity)(?:[ _]?(?:id|name|label))?$/i;
