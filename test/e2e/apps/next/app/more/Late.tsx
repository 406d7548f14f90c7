'use client';
import { use, useEffect, type ReactNode } from 'react';

const allowed =
  typeof window === 'undefined'
    ? undefined
    : new Promise((resolve) => addEventListener('hydrate', resolve));

/** Renders on the server at once, and hydrates only when the test says so. */
export function Late({ children }: { children: ReactNode }) {
  if (allowed) use(allowed);
  useEffect(() => document.body.classList.add('hydrated-late'), []);
  return children;
}
