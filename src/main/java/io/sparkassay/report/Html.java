package io.sparkassay.report;

import io.sparkassay.finding.Words;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Tone;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** An HTML or SVG element. Text and attributes can only enter it escaped. */
final class Html {
    private final String name;
    private final StringBuilder attributes = new StringBuilder();
    private final StringBuilder content = new StringBuilder();

    private Html(String name) {
        this.name = name;
    }

    static Html tag(String name) {
        return new Html(name);
    }

    static Html tag(String name, String cssClass) {
        return tag(name).with("class", cssClass);
    }

    /** Allure's page for the scenario. */
    static Html link(ScenarioResult scenario) {
        return link(scenario.id());
    }

    static Html link(String id) {
        return tag("a").with("href", "#testresult/" + id);
    }

    static Html details(String summary) {
        return tag("details").add(tag("summary").text(summary));
    }

    static Html table(List<String> header, Stream<Html> rows) {
        Html head = tag("tr").add(header.stream().map(title -> tag("th").text(title)));
        return tag("div", "assay-scroll")
                .add(tag("table").add(tag("thead").add(head)).add(tag("tbody").add(rows)));
    }

    Html with(String attribute, String value) {
        attributes
                .append(' ')
                .append(attribute)
                .append("=\"")
                .append(escape(value))
                .append('"');
        return this;
    }

    Html with(String attribute, double value) {
        return with(attribute, String.format(Locale.ROOT, "%.1f", value));
    }

    Html toned(String cssClass, Tone tone) {
        return with("class", cssClass + " assay-" + Words.lower(tone));
    }

    Html text(String text) {
        content.append(escape(text));
        return this;
    }

    Html add(Html child) {
        content.append(child);
        return this;
    }

    Html add(Stream<Html> children) {
        children.forEachOrdered(this::add);
        return this;
    }

    @Override
    public String toString() {
        return "<" + name + attributes + ">" + (name.equals("input") ? "" : content + "</" + name + ">");
    }

    private static String escape(String text) {
        return StringEscapeUtils.ESCAPE_XML10.translate(Words.printable(text));
    }
}
