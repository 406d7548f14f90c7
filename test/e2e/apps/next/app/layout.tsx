import type { ReactNode } from 'react';
import { Checks } from './Checks';

export const metadata = { title: 'Stripes', icons: 'data:,' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        {children}
        <Checks />
      </body>
    </html>
  );
}
