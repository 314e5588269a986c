package io.sparkassay.work.eventlog;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import io.sparkassay.config.AssayException;
import java.io.IOException;
import java.util.Arrays;

/** The event that holds a plan, kept compressed until a check asks for it: a long log has thousands, of up to megabytes. */
final class PackedPlan {

    private final byte[] packed;
    private final int size;

    /** Spark's two accounts of one plan. */
    record Unpacked(
            @JsonProperty("physicalPlanDescription") String text,
            @JsonProperty("sparkPlanInfo") PlanNode root) {}

    PackedPlan(ZstdCompressCtx packer, byte[] line, int offset, int length) {
        byte[] room = new byte[Math.toIntExact(Zstd.compressBound(length))];
        packed = Arrays.copyOf(room, packer.compressByteArray(room, 0, room.length, line, offset, length));
        size = length;
    }

    Unpacked unpack() {
        try {
            return EventJson.MAPPER.readValue(Zstd.decompress(packed, size), Unpacked.class);
        } catch (IOException e) {
            throw AssayException.badInput("The event log holds a plan in a form that is not known.");
        }
    }
}
