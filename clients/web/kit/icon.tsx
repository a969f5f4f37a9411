const circlePath = (x: number, y: number, r: number) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const PATHS = {
  activity: 'M4 6h7M8 12h9M14 18h6',
  agent: 'M12 3l2.2 6.8L21 12l-6.8 2.2L12 21l-2.2-6.8L3 12l6.8-2.2z',
  bell: 'M4 17h16l-2-3v-4a6 6 0 0 0-12 0v4zM10 21h4',
  button: circlePath(12, 12, 9) + circlePath(12, 12, 4),
  chart: 'M5 20v-7M12 20V4M19 20V9',
  check: 'M5 13l4.5 4.5L19 7',
  close: 'M6 6l12 12M18 6L6 18',
  flag: 'M5 21V4h13l-3 4.5 3 4.5H5',
  health: 'M3 12h4l3-7 4 14 3-7h4',
  key: `${circlePath(8, 15, 4)}M11 12l9-8M17 7l2.5 3`,
  mesh: `${circlePath(12, 5, 2.5)}${circlePath(5, 18, 2.5)}${circlePath(19, 18, 2.5)}M10.8 7.3l-4.6 8.4M13.2 7.3l4.6 8.4M7.5 18h9`,
  microphone: 'M9 6a3 3 0 0 1 6 0v5a3 3 0 0 1-6 0zM5 11a7 7 0 0 0 14 0M12 18v3',
  phone: 'M8 3h8a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2H8a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM11 18h2',
  play: 'M7 4l13 8-13 8z',
  plus: 'M12 5v14M5 12h14',
  search: `${circlePath(11, 11, 7)}M16 16l5 5`,
  send: 'M12 19V5M6 11l6-6 6 6',
  session: 'M4 5h16v11H10l-4 4v-4H4z',
  settings: `M4 7h9M19 7h1M4 17h1M11 17h9${circlePath(16, 7, 3)}${circlePath(8, 17, 3)}`,
  shield: 'M12 3l8 3v6c0 4.5-3.4 7.8-8 9-4.6-1.2-8-4.5-8-9V6zM8.5 12l2.5 2.5 4.5-5',
  star: 'M12 3l2.7 6 6.3.6-4.8 4.3 1.5 6.4L12 17l-5.7 3.3 1.5-6.4L3 9.6 9.3 9z',
  tag: 'M3 3h8l10 10-8 8L3 11zM7.5 7.5h.01',
  stop: 'M7 7h10v10H7z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export const Logo = ({ size }: { size: number }) => (
  <img class="logo" src="/app/icon.svg" alt="" width={size} height={size} />
);
