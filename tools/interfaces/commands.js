/** A Commander command and all below it, by the words that call each. */
export function describeCommands(command, words = command.name()) {
  const own = {
    aliases: command.aliases(),
    defaultCommand: command._defaultCommandName ?? undefined,
    arguments: command.registeredArguments.map((argument) => ({
      name: argument.name(),
      isRequired: argument.required,
      ...valueOf(argument),
    })),
    flags: Object.fromEntries(
      command.options.map((option) => [
        option.long ?? option.short,
        {
          short: option.short,
          value: option.required ? 'required' : option.optional ? 'optional' : 'none',
          isRequired: option.mandatory && option.defaultValue === undefined,
          variable: option.envVar,
          ...valueOf(option),
        },
      ]),
    ),
  };
  const below = command.commands.map((inner) => describeCommands(inner, `${words} ${inner.name()}`));
  return Object.assign({ [words]: own }, ...below);
}

function valueOf({ variadic, argChoices, defaultValue }) {
  return { takesMany: variadic, choices: argChoices, default: defaultValue };
}
