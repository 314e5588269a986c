# Spark with the RAPIDS Accelerator, for the charts and for container targets. docs/kubernetes.md has the commands.
# The RAPIDS jar carries its own CUDA libraries. The driver and nvidia-smi come from the host's container toolkit.
ARG SPARK_VERSION=4.1.1
ARG SCALA_VERSION=2.13
FROM spark:${SPARK_VERSION}-scala${SCALA_VERSION}-java17-ubuntu

ARG SPARK_VERSION
ARG SCALA_VERSION
ARG RAPIDS_VERSION=26.08.1
# Such as cuda13, or cuda12-arm64 for ARM.
ARG RAPIDS_CLASSIFIER=
# A release of spark-rapids-ml, such as 25.12, adds cuML. It needs Spark 4.
ARG CUML_VERSION=
# The address of your Maven repository, or of Maven Central.
ARG MAVEN_REPOSITORY
# For cuML: the address of NVIDIA's Python package index, or of your mirror of it.
ARG CUML_INDEX

USER root
SHELL ["/bin/bash", "-euo", "pipefail", "-c"]

COPY add-jars /tmp/add-jars
RUN bash /tmp/add-jars /opt/spark/jars; rm /tmp/add-jars

RUN if [ -n "${CUML_VERSION}" ]; then \
      if [ "${SPARK_VERSION%%.*}" -lt 4 ]; then echo "cuML over Spark Connect needs Spark 4." >&2; exit 1; fi; \
      apt-get update; \
      apt-get install -y --no-install-recommends python3 python3-pip; \
      rm -rf /var/lib/apt/lists/*; \
      pip3 install --no-cache-dir --extra-index-url "${CUML_INDEX:?give it with --build-arg}" \
        {cudf,cuml,cuvs,pylibraft,raft-dask}-cu12=="${CUML_VERSION}.*" spark-rapids-ml=="${CUML_VERSION}.*" \
        'numpy<2' numpy_allocator psutil scikit-learn; \
      packages="$(pip3 show spark-rapids-ml | sed -n 's/^Location: //p')"; \
      cp "$packages"/spark_rapids_ml/jars/*.jar /opt/spark/jars/; \
    fi

# The charts' helm test needs curl.
RUN if ! command -v curl; then \
      apt-get update; \
      apt-get install -y --no-install-recommends curl; \
      rm -rf /var/lib/apt/lists/*; \
    fi

# The spark user has no home. Ivy downloads there, by /etc/passwd, and cuML caches compiled kernels there, by HOME.
RUN usermod --home /tmp spark

# GKE mounts the driver under /usr/local/nvidia, and leaves the paths to the image.
ENV PATH=${PATH}:/usr/local/nvidia/bin \
    LD_LIBRARY_PATH=/usr/local/nvidia/lib64 \
    NVIDIA_DRIVER_CAPABILITIES=compute,utility \
    PYSPARK_PYTHON=python3 \
    HOME=/tmp

# By number, so that Kubernetes can tell that it is not root.
USER 185
