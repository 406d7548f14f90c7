import { fireEvent, render, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { Stripes } from './Stripes';

test('sends its colours to the scene, and shows the one that is picked', () => {
  const element = render(<Stripes />).container.querySelector('worker-canvas')!;

  fireEvent.click(screen.getByText('Add blue'));
  expect(element.props).toEqual({ colors: ['red', 'blue'] });

  fireEvent(element, new CustomEvent('pick', { detail: 'blue' }));
  expect(screen.getByRole('status').textContent).toBe('0 blue');
});
