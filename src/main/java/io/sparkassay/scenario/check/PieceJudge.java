package io.sparkassay.scenario.check;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Screening;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Pieces;
import io.sparkassay.scenario.side.Pieces.Piece;
import java.util.List;
import java.util.Optional;

/** Judges work piece by piece, so that one that fails hides nothing about the others. */
record PieceJudge(Judge judge, Rules rules) {
    /** Empty unless both sides did work of the same pieces. */
    Optional<Screening> screen(Attempt reference, Attempt candidate) {
        List<Piece> ours = piecesOf(reference);
        List<Piece> theirs = piecesOf(candidate);
        if (ours.isEmpty() || !names(ours).equals(names(theirs))) {
            return Optional.empty();
        }
        Screening screening = new Screening(Topic.RESULTS, "outputs");
        for (int i = 0; i < ours.size(); i++) {
            if (ours.get(i).telling() || theirs.get(i).telling()) {
                screen(ours.get(i), theirs.get(i), screening);
            }
        }
        return Optional.of(screening);
    }

    private void screen(Piece ours, Piece theirs, Screening screening) {
        if (ours.attempt().isEmpty() || theirs.attempt().isEmpty()) {
            screening.add(
                    ours.name(), "", ours.gap().or(theirs::gap).orElseThrow().finding(Topic.RESULTS));
            return;
        }
        Attempt reference = ours.attempt().get();
        Attempt candidate = theirs.attempt().get();
        if (!ours.succeeded()
                || !theirs.succeeded()
                || !judge.screenOutputs("", reference, candidate, rules, screening)) {
            judge.screenResults(ours.name(), reference, candidate, rules, screening);
        }
    }

    private static List<Piece> piecesOf(Attempt work) {
        return work.record().detail(Pieces.class).map(Pieces::all).orElse(List.of());
    }

    private static List<String> names(List<Piece> pieces) {
        return pieces.stream().map(Piece::name).toList();
    }
}
