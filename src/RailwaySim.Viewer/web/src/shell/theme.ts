import { Color } from "pixi.js";
import { Observable } from "./observable";

/** Light or dark. Colours live in the style sheet, and the canvases read them from there. */
class Theme extends Observable {
  isDark = !matchMedia("(prefers-color-scheme: light)").matches;
  private readonly colours = new Map<string, string>();
  private readonly tints = new Map<string, number>();

  constructor() {
    super();
    this.apply();
  }

  toggle(): void {
    this.isDark = !this.isDark;
    this.apply();
  }

  colour(name: string): string {
    const colour = this.colours.get(name) || getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
    this.colours.set(name, colour);
    return colour;
  }

  /** The same as a number, which a sprite takes without parsing. */
  tint(name: string): number {
    const tint = this.tints.get(name) ?? new Color(this.colour(name)).toNumber();
    this.tints.set(name, tint);
    return tint;
  }

  private apply(): void {
    document.documentElement.dataset.theme = this.isDark ? "dark" : "light";
    this.colours.clear();
    this.tints.clear();
    this.changed();
  }
}

export const theme = new Theme();
