// Compares two of the command lists that tools/interfaces/commands.js writes.
import { isDeepStrictEqual } from 'node:util';

/** The changes that could break a script written against the earlier commands. */
export function commandBreaks(before, after) {
  return Object.entries(before).flatMap(([words, old]) => {
    const now = after[words] ?? aliasedAs(words, after);
    if (!now) return [`${words} is gone`];
    return [
      ...old.aliases.filter((alias) => !now.aliases.includes(alias)).map((alias) => `lost its alias ${alias}`),
      ...(old.defaultCommand && old.defaultCommand !== now.defaultCommand ? ['has another default command'] : []),
      ...inputBreaks(byPosition(old.arguments), byPosition(now.arguments)),
      ...inputBreaks(old.flags, now.flags),
    ].map((problem) => `${words} ${problem}`);
  });
}

function aliasedAs(words, commands) {
  const isIt = ([name, { aliases }]) => aliases.some((alias) => name.replace(/\S+$/, alias) === words);
  return Object.entries(commands).find(isIt)?.[1];
}

const byPosition = (list) => Object.fromEntries(list.map((argument, at) => [`argument ${at + 1}`, argument]));

function inputBreaks(before, after) {
  return Object.keys({ ...before, ...after }).flatMap((name) =>
    changesOf(before[name], after[name]).map((change) => `${name} ${change}`),
  );
}

function changesOf(old, now) {
  if (!now) return ['is gone'];
  const changes = now.isRequired && !old?.isRequired ? ['has become required'] : [];
  if (!old) return changes;
  const isFlag = 'value' in old;
  if (old.value !== now.value && !(old.value === 'required' && now.value === 'optional'))
    changes.push(`had the value ${old.value}, and has ${now.value}`);
  if (old.takesMany && !now.takesMany) changes.push('takes only one value');
  if (isFlag && !old.takesMany && now.takesMany) changes.push('swallows the arguments after it');
  if (now.choices && !old.choices?.every((choice) => now.choices.includes(choice))) changes.push('has fewer choices');
  for (const key of ['short', 'variable', 'default']) {
    if (key in old && !isDeepStrictEqual(old[key], now[key]))
      changes.push(`had the ${key} ${JSON.stringify(old[key])}, and has ${JSON.stringify(now[key])}`);
  }
  return changes;
}
