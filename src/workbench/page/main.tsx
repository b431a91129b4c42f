// The workbench's page: its layout, and its start.
import 'uplot/dist/uPlot.min.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/editor.css';
import './styles/machine.css';
import './styles/scope.css';
import './styles/panels.css';
import { type JSX, render } from 'preact';
import { Alerts } from './alerts.js';
import { EditorPane } from './editor/editor-pane.js';
import { MachineView } from './machine/machine-view.js';
import { PanelArea } from './panels/panel-area.js';
import { NoticeView, QuestionView } from './parts/messages.js';
import { DebugView } from './sidebar/debug-view.js';
import { FileList } from './sidebar/file-list.js';
import { useCell } from './state/cell.js';
import { connect, setup } from './state/connection.js';
import { panelMaximised, panelShare } from './state/layout.js';
import { question } from './state/notices.js';
import { Toolbar } from './toolbar.js';

function App(): JSX.Element {
  const share = useCell(panelShare);
  const maximised = useCell(panelMaximised);
  const asking = useCell(question, Boolean);
  const known = useCell(setup, Boolean);
  return (
    <>
      <Toolbar />
      <main>
        <Alerts />
        {known && (
          <div class={`desk${maximised ? ' maximised' : ''}`} style={{ '--panel-share': `${share}%` }} inert={asking}>
            <div class="sidebar">
              <FileList />
              <DebugView />
            </div>
            <EditorPane />
            <MachineView />
            <PanelArea />
          </div>
        )}
        <QuestionView />
        <NoticeView />
      </main>
    </>
  );
}

setup.follow(() => {
  const target = setup.value?.target;
  document.title = `${target?.kind === 'real' ? `Real module on ${target.port} – ` : ''}TMCL workbench`;
});
render(<App />, document.getElementById('app') as HTMLElement);
connect();
