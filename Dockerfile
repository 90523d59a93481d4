# The first stage compiles; the second holds only Python and the installed package.
FROM debian:bookworm-slim AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates g++ python3-dev python3-venv
COPY . /source
RUN python3 -m venv /opt/cofactor \
    && /opt/cofactor/bin/pip install --no-cache-dir '/source[s3]'

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates python3 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 cofactor \
    && install -d -o cofactor /archive
COPY --from=build /opt/cofactor /opt/cofactor
ENV PATH=/opt/cofactor/bin:$PATH
USER 10001
WORKDIR /home/cofactor
ENTRYPOINT ["cofactor"]
CMD ["--help"]
