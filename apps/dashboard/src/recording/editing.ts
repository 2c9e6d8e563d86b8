import type { v1 } from '@sinew/client';
import { useSyncExternalStore } from 'react';
import { queryOf } from '../shell/url.js';
import { draftOf, type DraftSegment, editsOf } from './draft.js';

type Draft = readonly DraftSegment[];

interface Work {
  /** The recording's. */
  readonly path: string;
  readonly stored: v1.RecordingSegments;
  readonly draft: Draft;
  /** A place in the draft. */
  readonly chosen?: number;
  /** The drafts to undo to and to redo to, the nearest last. */
  readonly past: readonly Draft[];
  readonly future: readonly Draft[];
}

export interface Editing extends Work {
  /** A change that `continues` the last, as in a drag, is undone with it. */
  readonly change: (draft: Draft, chosen?: number, continues?: boolean) => void;
  readonly undo: () => void;
  readonly redo: () => void;
  /** Drops the draft and its history. */
  readonly forget: () => void;
}

/** By the URL of the page that edits it. It outlives that page. */
let works: ReadonlyMap<string, Work> = new Map();
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function keep(href: string, work: Work | undefined): void {
  const next = new Map(works);
  if (work) next.set(href, work);
  else next.delete(href);
  works = next;
  for (const listener of listeners) listener();
}

const isUnsaved = ({ stored, draft }: Work): boolean => editsOf(stored.segments, draft).length > 0;

/** The pages that have unsaved edits. */
export function useUnsaved(): { href: string; name: string }[] {
  return [...useSyncExternalStore(subscribe, () => works)]
    .filter(([, work]) => isUnsaved(work))
    .map(([href, { path, stored }]) => ({ href, name: `${path} (${stored.segmentation?.name ?? ''})` }));
}

/** Changes are kept here until they are saved, as each save makes a version. */
export function useEditing({ id, path }: v1.Recording, stored: v1.RecordingSegments | undefined): Editing | undefined {
  const href = `/recordings/${id}${queryOf({ segments: stored?.segmentation?.name })}`;
  const kept = useSyncExternalStore(subscribe, () => works.get(href));
  if (!stored) return undefined;
  // Unsaved work stays on the version that it began on, whatever a colleague saves meanwhile.
  const isCurrent = kept && (kept.stored.segmentation?.id === stored.segmentation?.id || isUnsaved(kept));
  const work: Work = isCurrent ? kept : { path, stored, draft: draftOf(stored.segments), past: [], future: [] };
  const { draft, past, future } = work;
  const goTo = (to: Draft | undefined, history: Pick<Work, 'past' | 'future'>): void => {
    if (to) keep(href, { ...work, ...history, draft: to, chosen: undefined });
  };
  return {
    ...work,
    change(changed, chosen, continues) {
      const history = changed !== draft && { past: continues ? past : [...past, draft], future: [] };
      keep(href, { ...work, ...history, draft: changed, chosen });
    },
    undo: () => goTo(past.at(-1), { past: past.slice(0, -1), future: [...future, draft] }),
    redo: () => goTo(future.at(-1), { past: [...past, draft], future: future.slice(0, -1) }),
    forget: () => keep(href, undefined),
  };
}
