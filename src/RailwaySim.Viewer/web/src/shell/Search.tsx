import { useState } from "preact/hooks";

export interface Findable {
  name: string;
  kind: string;
  choose(): void;
}

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Finds things by any part of their names, whatever the case and accents. */
export function Search({ label, all }: { label: string; all: () => Findable[] }) {
  const [typed, setTyped] = useState("");
  const [found, setFound] = useState<Findable[]>([]);
  const [chosen, setChosen] = useState(0);
  const type = (text: string) => {
    const wanted = plain(text.trim());
    const rank = (item: Findable) => plain(item.name).indexOf(wanted) * 1000 + item.name.length;
    setTyped(text);
    setChosen(0);
    setFound(wanted ? all().filter((item) => plain(item.name).includes(wanted)).sort((one, other) => rank(one) - rank(other)).slice(0, 8) : []);
  };
  const choose = (item?: Findable) => {
    item?.choose();
    type("");
  };
  const press = (event: KeyboardEvent) => {
    if (event.key === "Enter" || event.key === "Escape") choose(event.key === "Enter" ? found[chosen] : undefined);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") setChosen(Math.max(0, Math.min(found.length - 1, chosen + (event.key === "ArrowUp" ? -1 : 1))));
  };
  return (
    <div class="search">
      <input type="search" list={undefined} role="combobox" aria-label={label} placeholder={label} aria-expanded={typed !== ""} aria-controls="found"
        aria-activedescendant={`found-${chosen}`} value={typed} onInput={(event) => type(event.currentTarget.value)} onKeyDown={press} onBlur={() => type("")} />
      {typed && (
        <ul id="found" role="listbox">
          {found.map((item, index) => (
            <li key={index} id={`found-${index}`} role="option" aria-selected={index === chosen} onPointerDown={() => choose(item)}>
              {item.name} <span class="muted">{item.kind}</span>
            </li>
          ))}
          {found.length === 0 && <li class="muted">Nothing of that name</li>}
        </ul>
      )}
    </div>
  );
}
