import Link from 'next/link';
import { Stripes } from './Stripes';

export default function Home() {
  return (
    <>
      <Stripes />
      <Link href="/away">Leave</Link>
    </>
  );
}
