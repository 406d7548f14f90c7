import { Suspense } from 'react';
import { Clicks } from './Clicks';
import { Compiled } from './Compiled';
import { Late } from './Late';

export default function More() {
  return (
    <>
      <Suspense>
        <Late>
          <Clicks />
        </Late>
      </Suspense>
      <Compiled />
    </>
  );
}
