package io.sparkassay.connect;

import org.apache.spark.SparkException;
import org.apache.spark.connect.proto.FetchErrorDetailsResponse;
import org.sparkproject.com.google.protobuf.Any;
import org.sparkproject.com.google.protobuf.InvalidProtocolBufferException;
import org.sparkproject.com.google.rpc.ErrorInfo;
import org.sparkproject.io.grpc.CallOptions;
import org.sparkproject.io.grpc.Channel;
import org.sparkproject.io.grpc.ClientCall;
import org.sparkproject.io.grpc.ClientInterceptor;
import org.sparkproject.io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import org.sparkproject.io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import org.sparkproject.io.grpc.Metadata;
import org.sparkproject.io.grpc.MethodDescriptor;
import org.sparkproject.io.grpc.Status;

/**
 * Keeps a server's errors in the server's own words. The client rebuilds most of Spark's exceptions from a class and
 * its own templates, and fails where the server sends no class, as 3.5 does, or one that it lacks, as Delta does. Only a
 * plain SparkException keeps its message, so each is relabelled as that on its way in.
 */
final class ServerErrors implements ClientInterceptor {
    private static final Metadata.Key<byte[]> DETAILS =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);
    private static final String TYPES = "classes";
    private static final String PLAIN = SparkException.class.getName();

    @Override
    public <Q, A> ClientCall<Q, A> interceptCall(MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
        return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
            @Override
            public void start(ClientCall.Listener<A> listener, Metadata headers) {
                super.start(new Relabelling<>(listener), headers);
            }
        };
    }

    private static final class Relabelling<A> extends SimpleForwardingClientCallListener<A> {
        Relabelling(ClientCall.Listener<A> listener) {
            super(listener);
        }

        @Override
        @SuppressWarnings("unchecked") // The answer keeps its type.
        public void onMessage(A answer) {
            super.onMessage(answer instanceof FetchErrorDetailsResponse details ? (A) relabelled(details) : answer);
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            byte[] details = trailers.get(DETAILS);
            if (details != null) {
                trailers.discardAll(DETAILS);
                trailers.put(DETAILS, relabelled(details));
            }
            super.onClose(status, trailers);
        }
    }

    private static FetchErrorDetailsResponse relabelled(FetchErrorDetailsResponse details) {
        FetchErrorDetailsResponse.Builder changed = details.toBuilder();
        changed.getErrorsBuilderList().stream()
                .filter(error -> isRebuilt(String.join(",", error.getErrorTypeHierarchyList())))
                .forEach(error -> error.clearErrorTypeHierarchy().addErrorTypeHierarchy(PLAIN));
        return changed.build();
    }

    private static byte[] relabelled(byte[] details) {
        try {
            var status = org.sparkproject.com.google.rpc.Status.parseFrom(details).toBuilder();
            for (int i = 0; i < status.getDetailsCount(); i++) {
                if (status.getDetails(i).is(ErrorInfo.class)) {
                    ErrorInfo.Builder info = status.getDetails(i).unpack(ErrorInfo.class).toBuilder();
                    if (isRebuilt(info.getMetadataOrDefault(TYPES, ""))) {
                        info.putMetadata(TYPES, "[\"" + PLAIN + "\"]");
                    }
                    status.setDetails(i, Any.pack(info.build()));
                }
            }
            return status.build().toByteArray();
        } catch (InvalidProtocolBufferException notFromSpark) {
            return details;
        }
    }

    /** A stream's failure keeps its type, by which its reader knows to ask for the cause. */
    private static boolean isRebuilt(String types) {
        return types.contains("org.apache.spark.") && !types.contains("StreamingQueryException");
    }
}
