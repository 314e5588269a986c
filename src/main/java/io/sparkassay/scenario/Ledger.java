package io.sparkassay.scenario;

import io.sparkassay.config.Settings;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Screening;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a run tells one scenario about the work that is its to do, and hears from it as each file is finished. */
public interface Ledger {
    /** For a run without the report's plugin, which does everything and keeps nothing. */
    Ledger NONE = new Ledger() {};

    /**
     * What checking one file came to.
     *
     * @param notes what it added to the scenario's own findings, such as that its rows were generated
     */
    record FileResult(boolean hasSql, Screening.Part part, List<Finding> notes) {}

    /** The files of one step, by their place in its list. */
    interface Folder {
        /** Asked before each file runs. What it gave in the last run, if it passed there and nothing that it rests on has changed. */
        default Optional<FileResult> passedBefore(int place, Predicate<FileResult> stillHolds) {
            return Optional.empty();
        }

        default void keep(int place, FileResult result) {}
    }

    /** Called before the first step. Says why the scenario is not to run here, if it is not. */
    default Optional<String> begin(Settings settings) {
        return Optional.empty();
    }

    /** The surroundings are what every file rests on and the steps do not say, such as a server's version. */
    default Folder open(int line, FolderClaim claim, List<SqlFiles.SqlFile> files, String surroundings) {
        return new Folder() {};
    }
}
