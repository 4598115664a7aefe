/** Lean's backslash abbreviations, apart from any editor. */

import {
  AbbreviationProvider,
  AbbreviationRewriter,
  type AbbreviationTextSource,
  type Change,
  type Range,
} from "@leanprover/unicode-input";

export function abbreviationTable(custom: Record<string, string>): AbbreviationProvider {
  return new AbbreviationProvider({
    abbreviationCharacter: "\\",
    // In this language `\/` is a spelling of `∨`.
    customTranslations: { "/": "∨", ...custom },
    eagerReplacementEnabled: true,
  });
}

/** Replaces the abbreviations in a finished text, each by its longest match. */
export function expand(text: string, table: AbbreviationProvider): string {
  const symbols = new Map(Object.entries(table.getSymbolsByAbbreviation()));
  return text.replace(/(?<!\/)\\([^\s\\]+)/g, (whole, word: string) => {
    for (let length = word.length; length > 0; length--) {
      const symbol = symbols.get(word.slice(0, length));
      if (symbol !== undefined) return symbol.replace("$CURSOR", "") + word.slice(length);
    }
    return whole;
  });
}

/**
 * Replaces abbreviations as they are typed. The library's rewriter must hear nothing while one of
 * its edits is under way, so keystrokes that come in the meantime wait here.
 */
export class Typing {
  private readonly rewriter: AbbreviationRewriter;
  private readonly changes: Change[][] = [];
  private cursorMoved = false;
  private replaceAll = false;
  private work = Promise.resolve();
  private busy = false;

  constructor(
    table: AbbreviationProvider,
    private readonly source: AbbreviationTextSource,
  ) {
    this.rewriter = new AbbreviationRewriter(table.config, table, source);
  }

  /** The abbreviations that are still being typed. */
  get ranges(): Range[] {
    return [...this.rewriter.getTrackedAbbreviations()].map(({ range }) => range);
  }

  /** `characterBefore` gives the character that precedes an offset in the text. */
  changed(changes: Change[], characterBefore: (offset: number) => string): Promise<void> {
    // Two backslashes open nothing: the one in `/\`, and the one that replaces `\\`.
    const isPlainBackslash = ({ range, newText }: Change) =>
      newText === "\\" && (characterBefore(range.offset) === "/" || (this.busy && !range.isEmpty));
    this.changes.push(
      changes.map((change) => (isPlainBackslash(change) ? { ...change, newText: " " } : change)),
    );
    return this.catchUp();
  }

  moved(): Promise<void> {
    this.cursorMoved = true;
    return this.catchUp();
  }

  replaceNow(): Promise<void> {
    this.replaceAll = true;
    return this.catchUp();
  }

  private catchUp(): Promise<void> {
    if (!this.busy) this.work = this.drain();
    return this.work;
  }

  private async drain(): Promise<void> {
    this.busy = true;
    try {
      while (this.changes.length > 0 || this.cursorMoved || this.replaceAll) await this.step();
    } finally {
      this.busy = false;
    }
  }

  /** Every waiting change goes first, since an edit's offsets must be those of the latest text. */
  private step(): Promise<void> {
    if (this.changes.length > 0) {
      for (const batch of this.changes.splice(0)) this.rewriter.changeInput(batch);
      return this.rewriter.triggerAbbreviationReplacement();
    }
    if (this.replaceAll) {
      this.replaceAll = false;
      return this.rewriter.replaceAllTrackedAbbreviations();
    }
    this.cursorMoved = false;
    return this.rewriter.changeSelections(this.source.collectSelections());
  }
}
