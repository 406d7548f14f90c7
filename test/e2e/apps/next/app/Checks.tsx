'use client';
import { useEffect } from 'react';
import '../shared/checks';

export function Checks() {
  useEffect(() => document.body.classList.add('hydrated'), []);
  return null;
}
