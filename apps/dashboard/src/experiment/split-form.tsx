import { Checkbox, SegmentedControl, TagsInput } from '@mantine/core';
import type { v1 } from '@sinew/client';
import { distinct } from '@sinew/core/browser';
import type { ReactNode } from 'react';
import { Choice } from '../parts/choice.js';
import { Fold } from '../parts/fold.js';
import { counted } from '../parts/format.js';
import { isKeys, type Keys, lineOf } from '../parts/yaml.js';
import { ObjectFields } from './schema-fields.js';
import { type Schema, withKey } from './schema.js';

const SCHEMES = { test: 'Chosen groups', leaveOneOut: 'Each in turn', kFold: 'K-fold', holdOut: 'Random share' };
/** The keys that one scheme brings, and another must clear. */
const OF_A_SCHEME = [...Object.keys(SCHEMES), 'train', 'adapt', 'forward', 'chronological'];

/** The most demanding split that the data allow for one wearer: a later session, or else unseen repetitions. */
export function firstSplitOf({ sessions }: v1.Dataset): Keys {
  return sessions.length > 1
    ? { per: 'subject', test: { session: sessions.slice(-1) } }
    : { per: 'subject', leaveOneOut: 'repetition' };
}

interface SplitFormProps {
  readonly schema: Schema;
  readonly split: Keys;
  readonly datasets: readonly v1.Dataset[];
  readonly onChange: (split: Keys) => void;
}

export function SplitForm({ schema, split, datasets, onChange }: SplitFormProps): ReactNode {
  const properties = schema.properties ?? {};
  const factors = (properties.leaveOneOut.enum ?? []).map(lineOf);
  const scheme = Object.keys(SCHEMES).find((key) => key in split) ?? '';
  const everyName = datasets.flatMap(({ subjects }) => subjects);
  const repeated = distinct(everyName.filter((name, at) => everyName.indexOf(name) < at));
  const areApart = datasets.length > 1 && split.sameSubjects === false;
  const known: Partial<Record<string, string[]>> = {
    subject: distinct(
      areApart ? datasets.flatMap(({ name, subjects }) => subjects.map((one) => `${name}/${one}`)) : everyName,
    ),
    session: distinct(datasets.flatMap(({ sessions }) => sessions)),
    dataset: datasets.map(({ name }) => name),
  };
  const lastOf = (factor: string): Keys => ({
    [factor]: known[factor]?.slice(-1) ?? (factor === 'repetition' ? ['1'] : []),
  });
  const set = (key: string, value: unknown): void => onChange(withKey(split, key, value));
  const keysAt = (key: string): Keys => (isKeys(split[key]) ? split[key] : {});
  const testedBy = Object.keys(keysAt('test')).at(0) ?? 'session';

  const chooseScheme = (chosen: string): void => {
    const by =
      !split.per && datasets[0].subjects.length > 1
        ? 'subject'
        : datasets[0].sessions.length > 1
          ? 'session'
          : 'repetition';
    const kept = Object.fromEntries(Object.entries(split).filter(([key]) => !OF_A_SCHEME.includes(key)));
    const dealt = { by: by === 'session' ? 'repetition' : by, ...(chosen === 'kFold' && { folds: 3 }) };
    onChange({ ...kept, [chosen]: chosen === 'test' ? lastOf(by) : chosen === 'leaveOneOut' ? by : dealt });
  };
  const { per: _, sameSubjects: __, test, leaveOneOut, kFold, holdOut, ...others } = properties;

  return (
    <>
      {(repeated.length > 0 || 'sameSubjects' in split) && (
        <Choice
          label="Subjects of the same name"
          description={
            repeated.length > 0 && `The data sets share ${counted(repeated.length, 'name')}, such as "${repeated[0]}".`
          }
          none="Choose before running"
          options={[
            ['false', 'Are different people'],
            ['true', 'Are the same person'],
          ]}
          value={lineOf(split.sameSubjects)}
          onChange={(answer) => set('sameSubjects', answer ? answer === 'true' : undefined)}
        />
      )}
      <SegmentedControl
        fullWidth
        aria-label="What tests"
        data={Object.entries(SCHEMES).map(([value, label]) => ({ value, label }))}
        value={scheme}
        onChange={chooseScheme}
      />
      {scheme === 'test' && (
        <div className="fields pairs">
          <Choice
            label="Test on"
            options={factors}
            value={testedBy}
            onChange={(factor) => set('test', lastOf(factor))}
          />
          <TagsInput
            label="Which"
            placeholder="Add"
            data={known[testedBy]}
            value={[keysAt('test')[testedBy] ?? []].flat().map(lineOf)}
            onChange={(values) => set('test', { ...keysAt('test'), [testedBy]: values })}
          />
        </div>
      )}
      {scheme === 'leaveOneOut' && (
        <Choice
          label="Hold out each"
          options={factors}
          value={lineOf(split.leaveOneOut)}
          onChange={(factor) => set('leaveOneOut', factor)}
        />
      )}
      {(scheme === 'kFold' || scheme === 'holdOut') && (
        <ObjectFields schema={properties[scheme]} value={keysAt(scheme)} onChange={(keys) => set(scheme, keys)} />
      )}
      <Checkbox
        label="Fit a model for each subject"
        checked={split.per === 'subject'}
        onChange={({ target }) => set('per', target.checked ? 'subject' : undefined)}
      />
      <Fold title="More" summary={Object.keys(others).join(', ')}>
        <ObjectFields schema={{ properties: others }} value={split} onChange={onChange} />
      </Fold>
    </>
  );
}
