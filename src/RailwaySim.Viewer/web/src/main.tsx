import { render } from "preact";
import { openPanel } from "./panel/PanelPage";
import { Connection } from "./shell/connection";
import "./shell/shell.css";
import { openTable } from "./table/TablePage";
import { openTraffic } from "./traffic/TrafficPage";

const scenes = { traffic: openTraffic, panel: openPanel, table: openTable };

const connection = new Connection();
const { scene } = await connection.ask<{ scene: keyof typeof scenes }>("hello");
render(await scenes[scene](connection), document.body);
