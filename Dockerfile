FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1
WORKDIR /opt/fishdash

COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt

COPY pyproject.toml README.md LICENSE ./
COPY assets assets
COPY fishdash fishdash
RUN pip install --no-cache-dir --no-deps . \
    && useradd --uid 10001 --create-home fishdash

USER 10001
WORKDIR /home/fishdash
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8050, timeout=4); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
CMD ["fishdash", "--host", "0.0.0.0", "--no-browser"]
