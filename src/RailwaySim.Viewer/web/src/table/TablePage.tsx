import { useEffect, useRef, useState } from "preact/hooks";
import { ClockBar } from "../shell/ClockBar";
import type { Connection } from "../shell/connection";
import { download } from "../shell/download";
import { useChanges } from "../shell/observable";
import { Shell, Tabs } from "../shell/Shell";
import { Stage } from "../shell/canvas/stage";
import { Inspectors } from "./Inspectors";
import { TablePainter } from "./painter";
import { Play } from "./play";
import type { TextFault } from "./protocol";
import "./table.css";

const tabs = ["Play", "Text"] as const;
const typingPause = 400;

export async function openTable(connection: Connection) {
  document.documentElement.dataset.scene = "table";
  const [play, stage] = await Promise.all([Play.open(connection), Stage.create()]);
  stage.run(new TablePainter(play, stage));
  return <TablePage play={play} stage={stage} />;
}

function Editor({ play }: { play: Play }) {
  const { layout } = play;
  const area = useRef<HTMLTextAreaElement>(null);
  const [draft, setDraft] = useState<string>();
  const [fault, setFault] = useState<TextFault | null>(null);
  useEffect(() => {
    if (draft === undefined) return;
    const lay = () =>
      play.connection
        .ask<TextFault | null>("command", { text: draft })
        .then(setFault, (error: unknown) => setFault({ line: null, message: (error as Error).message }));
    const timer = setTimeout(() => void lay(), typingPause);
    return () => clearTimeout(timer);
  }, [draft]);
  // A text that came from elsewhere replaces one that is not being typed in.
  useEffect(() => setDraft((typed) => (document.activeElement === area.current ? typed : undefined)), [layout]);
  const text = draft ?? layout.text;
  const goTo = (line: number) => {
    const lines = area.current?.value.split("\n") ?? [];
    const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    area.current?.focus();
    area.current?.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  };
  const note = ({ line, message }: TextFault) => (
    <>
      {line !== null && (
        <button type="button" class="link" onClick={() => goTo(line)}>
          Line {line}:
        </button>
      )}{" "}
      {message}
    </>
  );
  return (
    <div class="editor">
      <textarea
        ref={area}
        aria-label="Layout text"
        spellcheck={false}
        wrap="off"
        value={text}
        onInput={(event) => setDraft(event.currentTarget.value)}
      />
      {fault && (
        <p class="notice bad" role="alert">
          {note(fault)}
        </p>
      )}
      <ul class="muted">{!fault && layout.warnings.map((warning, index) => <li key={index}>{note(warning)}</li>)}</ul>
      <button type="button" onClick={() => download(layout.fileName, text)}>
        Download the text
      </button>
    </div>
  );
}

function TablePage({ play, stage }: { play: Play; stage: Stage }) {
  const { layout, frame, reply } = play;
  const [tab, setTab] = useState<(typeof tabs)[number]>("Play");
  useChanges(play);
  useEffect(() => setTab((now) => (play.train || play.generator ? "Play" : now)), [play.train, play.generator]);
  return (
    <Shell
      title={layout.title}
      connection={play.connection}
      stage={stage}
      controls={
        <ClockBar
          time={`${Math.floor(frame.time / 60)}:${Math.floor(frame.time % 60)
            .toString()
            .padStart(2, "0")}`}
          control={play}
        />
      }
      overlay={
        <p class={`prompt card${reply?.isRefusal ? " error" : ""}`} role="status">
          {reply?.text ?? "Click a switch, semaphore, decoupler, train or generator."}
        </p>
      }
    >
      <Tabs names={tabs} chosen={tab} choose={setTab} />
      <div class="panel" role="tabpanel" aria-label={tab}>
        {tab === "Text" ? <Editor play={play} /> : <Inspectors play={play} />}
      </div>
    </Shell>
  );
}
