// The names of columns that are no channels.
export const LABEL =
  /^(?:labels?|class(?:es)?|gestures?|movement|motion|(?:re)?stimulus|target|activity)(?:[ _]?(?:id|name|label))?$/i;
export const TIME =
  /^(?:(?:elapsed|rel(?:ative)?|unix|lsl|device|system|date)[ _]?)?(?:t|time|times|time[ _]?stamps?|ts|zeit|temps|tiempo|tempo|tijd|czas|время|时间|時間|시간|elapsed|epoch|x_value)(?:[ _/,]*(?:in )?(s|secs?|seconds|ms|millis|[uµμ]s|ns))?$/iu;
export const COUNTER =
  /^(?:#|n|no\.?|nr\.?|id|idx|index|row|nseq|seq(?:uence)?|count(?:er)?|unnamed: 0|(?:sample|frame|packet|sub[ _]?frame)s?(?:[ _]?(?:#|id|idx|index|no\.?|nr|num(?:ber)?|count(?:er)?))?)$/i;
export const NOTE =
  /^(?:subject|participant|session|trial|(?:re)?repetition|rep|date|markers?|events?|annotations?|notes?|comments?|.* time series)(?:[ _]?id)?$/i;
