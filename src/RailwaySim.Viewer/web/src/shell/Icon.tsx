/** Outlines in a box of 24 by 24, for buttons and for the map. */
export const icons = {
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  step: "M6 6v12l9-6zM18 6v12",
  theme: "M20 14A8 8 0 1 1 10 4a6.5 6.5 0 0 0 10 10z",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  close: "M6 6l12 12M18 6L6 18",
  clock: "M12 4a8 8 0 1 0 .01 0zM12 8v4l3 2",
  works: "M12 4l6 15H6zM3 19h18M9.5 11h5",
  signal: "M8 3h8v14H8zM12 17v4M12 7v.1M12 13v.1",
  weather: "M7 15a4 4 0 0 1 .5-8 5 5 0 0 1 9.5 1 3.5 3.5 0 0 1 0 7zM9 18l-1 2M13 18l-1 2M17 18l-1 2",
};

export function Icon({ name }: { name: keyof typeof icons }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={icons[name]} />
    </svg>
  );
}

export function IconButton({
  name,
  label,
  onClick,
  disabled,
}: {
  name: keyof typeof icons;
  label: string;
  onClick: () => void;
  disabled?: boolean;
}) {
  return (
    <button type="button" class="square" aria-label={label} title={label} onClick={onClick} disabled={disabled}>
      <Icon name={name} />
    </button>
  );
}
