FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
COPY .ci/packages /tmp/packages
RUN apt-get update && apt-get install -y --no-install-recommends \
    libboost-dev zip $(sed -n 's/^library://p' /tmp/packages)
COPY . $SRC/cdcp
WORKDIR $SRC/cdcp
COPY .clusterfuzzlite/build.sh $SRC/
