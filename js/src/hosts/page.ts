/** Starts an exported page. Its picture stays until the view stands. */
import { unpack, type Viewer } from "./unpack";

declare const dropswidgetViewer: Viewer;

const byId = (id: string) => document.getElementById(id) as HTMLElement;

// An inline script, because a policy that allows this one may still forbid blobs.
const script = document.createElement("script");
script.textContent = await unpack(byId("viewer").textContent);
document.head.append(script);
dropswidgetViewer.page(byId("view"), byId("state").textContent);
byId("picture").remove();
