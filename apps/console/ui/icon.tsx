import type { ReactNode } from 'react';

const OUTLINES = {
  alert: 'M12 4 3 20h18zM12 10v4.5M12 17.2v.1',
  back: 'm14 6-6 6 6 6',
  book: 'M5 19V6a2 2 0 0 1 2-2h12v13H7a2 2 0 0 0 0 4h12M9 8.5h6',
  box: 'm12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  code: 'm8 8-4 4 4 4M16 8l4 4-4 4M13.5 5l-3 14',
  forward: 'm10 6 6 6-6 6',
  globe: 'M21 12a9 9 0 1 0-18 0 9 9 0 0 0 18 0H3M12 3c-5 5-5 13 0 18 5-5 5-13 0-18',
  history: 'M4 12a8 8 0 1 0 2.5-5.8L4 8.5M4 4v4.5h4.5M12 8v4l3 2',
  key: 'M11 12a4 4 0 1 0-8 0 4 4 0 0 0 8 0h10v3M17 12v3',
  lock: 'M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3',
  plus: 'M12 5v14M5 12h14',
  print: 'M7 8V4h10v4M7 17H4V8h16v9h-3M7 13h10v7H7z',
  pulse: 'M3 12h4l3-7 4 14 3-7h4',
  receipt: 'M6 3h12v18l-3-2-3 2-3-2-3 2zM9.5 8h5M9.5 12h5',
  scales: 'M12 4v16M8 20h8M5 7h14M6 7l-3 7a3.5 3.5 0 0 0 6 0zM18 7l-3 7a3.5 3.5 0 0 0 6 0z',
  search: 'M17 10.5a6.5 6.5 0 1 0-13 0 6.5 6.5 0 0 0 13 0M15.5 15.5 20 20',
  tag: 'M4 4h8l9 9-8 8-9-9zM8.5 8.5v.1',
  tray: 'M3 13h5l1.5 3h5l1.5-3h5M3 13l3-8h12l3 8v6H3z',
  trend: 'M4 4v16h16M8 15l3.5-4 3 2.5L20 7',
};

export type IconName = keyof typeof OUTLINES;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={OUTLINES[name]} />
    </svg>
  );
}
