import { yaml } from '@codemirror/lang-yaml';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { basicSetup, EditorView } from 'codemirror';
import type { Failure } from '../protocol.js';
import { byId, make } from './dom.js';

const quietMilliseconds = 500;

/** The scene's text, with its problems at their lines. */
export class Editor {
  private view?: EditorView;
  private timer?: ReturnType<typeof setTimeout>;

  /** `onEdit` is called at each change, and `onRest` once typing stops. */
  constructor(private readonly listeners: { onEdit(): void; onRest(): void }) {}

  get text(): string {
    return this.view?.state.doc.toString() ?? '';
  }

  /** As an edit, which can be undone. */
  set text(insert: string) {
    this.view!.dispatch({ changes: { from: 0, to: this.view!.state.doc.length, insert } });
  }

  /** Starts on another file. */
  open(doc: string): void {
    clearTimeout(this.timer);
    const listener = EditorView.updateListener.of(({ docChanged }) => {
      if (!docChanged) return;
      this.listeners.onEdit();
      clearTimeout(this.timer);
      this.timer = setTimeout(this.listeners.onRest, quietMilliseconds);
    });
    const label = EditorView.contentAttributes.of({ 'aria-label': 'Scene text' });
    const extensions = [basicSetup, yaml(), lintGutter(), EditorView.lineWrapping, label, listener];
    this.view?.destroy();
    this.view = new EditorView({ doc, extensions, parent: byId('editor') });
    this.mark();
  }

  /** Without a failure, it clears the marks. */
  mark(failure?: Failure): void {
    const view = this.view!;
    const problems = failure ? (failure.problems ?? [{ path: '', message: failure.message }]) : [];
    const marks = problems.map((problem) => {
      const { line = 0, column = 1 } = 'file' in problem ? problem : {};
      const { from, to } = view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
      const message = problem.path ? `${problem.path}: ${problem.message}` : problem.message;
      return { line, from: Math.min(from + column - 1, to), to, severity: 'error' as const, message };
    });
    view.dispatch(
      setDiagnostics(
        view.state,
        marks.filter(({ line }) => line),
      ),
    );
    const items = marks.map(({ line, from, message }) => {
      const onclick = (): void => {
        view.dispatch({ selection: { anchor: Math.min(from, view.state.doc.length) }, scrollIntoView: true });
        view.focus();
      };
      return make('li', {}, make('button', { onclick }, make('b', {}, line ? `Line ${line}: ` : ''), message));
    });
    byId('problems').replaceChildren(...items);
  }
}
