import { useState } from "preact/hooks";

const mostShown = 8;

export interface Findable {
  name: string;
  kind: string;
  choose(): void;
}

const plain = (text: string) =>
  text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[\s\p{Pd}→]+/gu, " ")
    .trim();

/** The names that hold every word typed, first those that hold them as typed. A rail is thus found from either end. */
function matches(all: Findable[], wanted: string): Findable[] {
  const words = wanted.split(" ");
  const rank = (name: string) => (name.includes(wanted) ? name.indexOf(wanted) : 1000) * 1000 + name.length;
  return all
    .map((item) => ({ item, name: plain(item.name) }))
    .filter(({ name }) => words.every((word) => name.includes(word)))
    .sort((one, other) => rank(one.name) - rank(other.name))
    .map(({ item }) => item);
}

/** Finds things by any parts of their names, whatever the case, accents and dashes. */
export function Search({ label, all }: { label: string; all: () => Findable[] }) {
  const [typed, setTyped] = useState("");
  const [found, setFound] = useState<Findable[]>([]);
  const [chosen, setChosen] = useState(0);
  const type = (text: string) => {
    const wanted = plain(text);
    setTyped(text);
    setChosen(0);
    setFound(wanted ? matches(all(), wanted).slice(0, mostShown) : []);
  };
  const choose = (item?: Findable) => {
    item?.choose();
    type("");
  };
  const press = (event: KeyboardEvent) => {
    if (event.key === "Enter") choose(found[chosen]);
    if (event.key === "Escape") type("");
    if (event.key === "ArrowUp") setChosen(Math.max(0, chosen - 1));
    if (event.key === "ArrowDown") setChosen(Math.max(0, Math.min(found.length - 1, chosen + 1)));
  };
  return (
    <div class="search">
      <input
        type="search"
        list={undefined}
        role="combobox"
        aria-label={label}
        placeholder={label}
        aria-expanded={typed !== ""}
        aria-controls="found"
        aria-activedescendant={`found-${chosen}`}
        value={typed}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={press}
        onBlur={() => type("")}
      />
      {typed && (
        <ul id="found" role="listbox">
          {found.map((item, index) => (
            <li
              key={index}
              id={`found-${index}`}
              role="option"
              aria-selected={index === chosen}
              onPointerDown={() => choose(item)}
            >
              {item.name} <span class="muted">{item.kind}</span>
            </li>
          ))}
          {found.length === 0 && <li class="muted">Nothing of that name</li>}
        </ul>
      )}
    </div>
  );
}
