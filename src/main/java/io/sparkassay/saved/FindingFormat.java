package io.sparkassay.saved;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.util.StdConverter;
import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.compare.ResultEvidence;
import io.sparkassay.compare.explain.ColumnDifferences;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Carried;
import io.sparkassay.finding.CrossCheck;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.EdgeTally;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.RowsRead;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Shortage;
import io.sparkassay.plan.DifferenceFindings;
import io.sparkassay.plan.PlacementEvidence;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.runtime.EngineEvidence;
import io.sparkassay.timing.QueryByQuery;
import io.sparkassay.timing.TimedSides;
import io.sparkassay.timing.TimingEvidence;
import io.sparkassay.work.QueryEvidence;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A finding as format 1 has it, with the keys of all its evidence in one object. This is the only place that knows
 * evidence by its keys.
 */
final class FindingFormat {
    private static final ObjectMapper EVIDENCE = JsonMapper.builder()
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .withConfigOverride(
                    List.class, absent -> absent.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .withConfigOverride(
                    Map.class, absent -> absent.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .build();

    private static final List<Topic> PLACED = List.of(Topic.PLANNED, Topic.EXECUTED);
    private static final List<Topic> ANY = List.of(Topic.values());

    /** The evidence that a verdict, a report or a comparison of runs reads back. */
    private static final List<Kind> KINDS = List.of(
            new Kind(EngineEvidence.class, List.of(Topic.ENGINE), "label"),
            new Kind(DataEvidence.class, List.of(Topic.DATA), "source"),
            new Kind(QueryEvidence.class, List.of(Topic.QUERY), "role"),
            new Kind(QueryEvidence.Answer.class, List.of(Topic.QUERY), "rowCount"),
            new Kind(ResultEvidence.class, List.of(Topic.RESULTS), "candidateChecksum", "referenceChecksum"),
            new Kind(ColumnDifferences.class, List.of(Topic.RESULTS), "differingRowsByColumn"),
            new Kind(PlacementEvidence.class, PLACED, "device"),
            new Kind(
                    DifferenceFindings.Differences.class, List.of(Topic.PLANNED, Topic.DIFFERENCE), "knownDifferences"),
            new Kind(TimingEvidence.class, List.of(Topic.TIMING), "verdict"),
            new Kind(TimingEvidence.Name.class, List.of(Topic.TIMING), "benchmark"),
            new Kind(TimedSides.class, List.of(Topic.TIMING), "candidateSeconds", "candidateMedian"),
            new Kind(
                    Screening.Query.class,
                    List.of(Topic.QUERY, Topic.RESULTS, Topic.BEHAVIOUR, Topic.PLANNED, Topic.DIFFERENCE, Topic.CAUSE),
                    "query"),
            new Kind(CauseEvidence.class, List.of(Topic.CAUSE), "reruns"),
            new Kind(Screening.Turn.class, ANY, "tookSeconds"),
            new Kind(Screening.Doubted.class, ANY, "doubted"),
            new Kind(Screening.Total.class, ANY, "holding"),
            new Kind(Screening.Refusal.class, ANY, "refused"),
            new Kind(Screening.Obstacle.class, ANY, "obstacle"),
            new Kind(Screening.TimedOut.class, ANY, "timedOut"),
            new Kind(Accepted.Among.class, ANY, "acceptedQueries"),
            new Kind(Accepted.class, ANY, "accepted"),
            new Kind(Accepted.Unused.class, ANY, "unusedAcceptance"),
            new Kind(Accepted.Offer.class, ANY, "rowsToAccept"),
            new Kind(Carried.class, ANY, "carriedFrom"),
            new Kind(FolderClaim.OfAShard.class, ANY, "leftToMerge"),
            new Kind(Shortage.class, ANY, "shortage"),
            new Kind(ResourceChecks.Memory.class, List.of(Topic.HOST), "outOfMemory"),
            new Kind(QueryByQuery.Figures.class, List.of(Topic.TIMING), "loggedQueries"),
            new Kind(CrossCheck.class, ANY, "crossCheck"),
            new Kind(RowsRead.class, List.of(Topic.RESULTS), "rowsRead"),
            new Kind(EdgeTally.class, ANY, "edgeCases"),
            new Kind(Doubt.class, ANY, "doubt"),
            new Kind(Lack.class, ANY, "lacking"));

    /** A type of evidence, known by any of its keys under one of its topics. */
    private record Kind(Class<? extends Evidence> type, List<Topic> topics, List<String> keys) {
        Kind(Class<? extends Evidence> type, List<Topic> topics, String... keys) {
            this(type, topics, List.of(keys));
        }
    }

    /** All the keys of a finding that was read, so that it is written back whole. It stands for the evidence before it. */
    private record AsRead(@JsonValue Map<String, Object> data) implements Evidence {}

    private record Stored(
            Topic topic,
            Outcome outcome,
            String summary,
            Map<String, Object> data,
            List<Block> blocks,
            @Nullable Boolean check) {}

    private FindingFormat() {}

    static SimpleModule module() {
        return new SimpleModule("findings")
                .addSerializer(Finding.class, new StdDelegatingSerializer(new StdConverter<Finding, Stored>() {
                    @Override
                    public Stored convert(Finding finding) {
                        return new Stored(
                                finding.topic(),
                                finding.outcome(),
                                finding.summary(),
                                dataOf(finding),
                                finding.blocks(),
                                finding.check() ? true : null);
                    }
                }))
                .addDeserializer(Finding.class, new StdDelegatingDeserializer<>(new StdConverter<Stored, Finding>() {
                    @Override
                    public Finding convert(Stored stored) {
                        return read(stored);
                    }
                }));
    }

    static Map<String, Object> dataOf(Finding finding) {
        Map<String, Object> data = new LinkedHashMap<>();
        for (Evidence part : finding.evidence()) {
            if (part instanceof AsRead) {
                data.clear();
            }
            data.putAll(EVIDENCE.convertValue(part, new TypeReference<Map<String, Object>>() {}));
        }
        return data;
    }

    private static Finding read(Stored stored) {
        List<Evidence> evidence = new ArrayList<>();
        for (Kind kind : KINDS) {
            if (kind.topics().contains(stored.topic()) && kind.keys().stream().anyMatch(stored.data()::containsKey)) {
                evidence.add(EVIDENCE.convertValue(stored.data(), kind.type()));
            }
        }
        evidence.add(new AsRead(Objects.requireNonNull(stored.data())));
        return new Finding(
                stored.topic(),
                stored.outcome(),
                stored.summary(),
                evidence,
                stored.blocks(),
                Boolean.TRUE.equals(stored.check()));
    }
}
