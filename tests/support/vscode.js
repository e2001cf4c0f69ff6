// A stand-in for VS Code around its real widget manager. JupyterLab's page only lends it a kernel.
const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

/** As much of RequireJS as the manager and anywidget use. */
function provideModules() {
  const modules = new Map();
  window.define = (name, make) => {
    if (typeof name === "string") modules.set(name, make());
    else modules.set("anywidget", make(...name.map((needed) => modules.get(needed))));
  };
  window.requirejs = ([name], done) => done(modules.get(name));
}

window.startHost = async ({ bundle, anywidget, kernelId }) => {
  provideModules();
  (await import(URL.createObjectURL(new Blob([bundle], { type: "text/javascript" })))).activate();
  window.vscIPyWidgets8.load();
  document.head.append(Object.assign(document.createElement("script"), { text: anywidget }));
  const { kernels } = window.jupyterapp.serviceManager;
  const kernel = kernelId
    ? kernels.connectTo({ model: { id: kernelId, name: "python3" } })
    : await kernels.startNew({ name: "python3" });
  await kernel.info;
  const outputs = document.body.appendChild(document.createElement("div"));
  outputs.style.cssText = "position:fixed;inset:0;z-index:9999;background:white;overflow:auto";
  const manager = new window.vscIPyWidgets.WidgetManager(
    kernel,
    outputs,
    {
      widgetsRegisteredInRequireJs: new Set(["anywidget"]),
      successHandler() {},
      errorHandler() {},
    },
    () => {},
  );
  window.runCell = async (code) => {
    const [future, ids] = [kernel.requestExecute({ code }), []];
    future.onIOPub = ({ content }) => ids.push(content.data?.[WIDGET_VIEW]?.model_id);
    const { content } = await future.done;
    if (content.status !== "ok") throw new Error(content.traceback.join("\n"));
    for (const id of ids.filter(Boolean)) {
      const view = await manager.create_view(await manager.get_model(id));
      await manager.display_view(undefined, view, { node: outputs });
    }
  };
  return kernel.id;
};
