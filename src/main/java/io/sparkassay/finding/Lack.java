package io.sparkassay.finding;

import io.sparkassay.config.Unavailable;
import io.sparkassay.finding.Finding.Topic;

/** What a check needed and did not have. */
public record Lack(Unavailable.Want lacking) implements Evidence {
    public static Finding finding(Topic topic, Unavailable skip) {
        Finding found = Finding.unverified(topic, String.valueOf(skip.getMessage()), new Lack(skip.want()));
        return skip instanceof Gap.Skip typed ? found.with(typed.gap()) : found;
    }
}
