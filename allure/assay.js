// Puts Spark Assay's answer at the top of Allure's Overview, and adds the Behaviors tab.
(function () {
  "use strict";

  const { api, components } = window.allure;
  const STATUSES = ["passed", "failed", "broken", "skipped"];
  const MOST_FOUND = 50;

  // The summary's pass rate leaves out skips, so a run that verified little could read 100%. The others have no data.
  delete api.widgets.widgets.summary;
  delete api.widgets.widgets.executors;
  delete api.widgets.graph["retry-trend"];
  api.testResultTabs = api.testResultTabs.filter((tab) => tab.id !== "retries");

  const Answer = Backbone.Marionette.View.extend({
    template: (data) => data.html,

    // Allure deals widgets into two columns. This one spans both, above them.
    onAttach() {
      const widget = this.el.closest(".widget");
      widget.classList.add("assay-widget");
      widget.closest(".widgets-grid").prepend(widget);
    },
  });
  api.addWidget("widgets", "assay", Answer);

  // Allure's trend chart comes without a unit or a legend.
  for (const tab of ["widgets", "graph"]) {
    const trend = api.widgets[tab]["history-trend"];
    const Bare = trend.widget;
    trend.widget = class extends Bare {
      onRender() {
        if (this.model.length < 2) {
          this.$(".history-trend__chart").replaceWith('<p class="assay-muted">It starts with the second run into this folder.</p>');
          return;
        }
        super.onRender();
        const keys = STATUSES.map((key) => `<span class="assay-key-${key}">${key}</span>`);
        this.$el.append(`<p class="assay-muted assay-keys">Test cases in each run, oldest first: ${keys.join(" ")}</p>`);
      }
    };
  }

  // The caption of the status chart is that pass rate again. The counts take its place.
  const status = api.widgets.graph["status-chart"];
  const Pie = status.widget;
  status.widget = class extends Pie {
    onRender() {
      super.onRender();
      const all = this.model.get("items");
      const count = (key) => all.filter((item) => item.status === key).length.toLocaleString("en");
      const keys = STATUSES.map((key) => `<span class="assay-key-${key}">${count(key)} ${key}</span>`);
      this.$el.append(`<p class="assay-muted assay-keys assay-tally">Test cases: ${keys.join(" ")}</p>`);
    }
  };

  // The box above a list of test cases. It looks for every typed word in an entry's status, name and finding.
  document.addEventListener("input", (event) => {
    const cases = event.target.closest(".assay-cases");
    if (!cases) {
      return;
    }
    const words = event.target.value.toLowerCase().split(/\s+/).filter(Boolean);
    const most = words.length ? MOST_FOUND : Number(cases.dataset.atFirst);
    let found = 0;
    for (const item of cases.querySelectorAll("li")) {
      const text = item.textContent.toLowerCase();
      item.hidden = !words.every((word) => text.includes(word)) || ++found > most;
    }
    const rest = most && found > most ? `${(found - most).toLocaleString("en")} more. Type to find one.` : "";
    cases.querySelector("[role=status]").textContent = found ? rest : "Nothing matches.";
  });

  api.addTranslation("en", { assay: { behaviors: "Behaviors" } });
  api.addTab("behaviors", {
    title: "assay.behaviors",
    icon: "fa fa-list",
    route: "behaviors(/)(:testGroup)(/)(:testResult)(/)(:testResultTab)(/)",
    onEnter: (testGroup, testResult, testResultTab) =>
      new components.TreeLayout({
        testGroup,
        testResult,
        testResultTab,
        tabName: "assay.behaviors",
        baseUrl: "behaviors",
        url: "data/behaviors.json",
      }),
  });
})();
