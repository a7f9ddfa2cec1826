FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1
WORKDIR /opt/fishdash

COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt

COPY pyproject.toml README.md LICENSE ./
COPY scripts/healthcheck.py ./
COPY assets assets
COPY fishdash fishdash
RUN pip install --no-cache-dir --no-deps . \
    && useradd --uid 10001 --create-home fishdash

USER 10001
WORKDIR /home/fishdash
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "/opt/fishdash/healthcheck.py"]
CMD ["fishdash", "--host", "0.0.0.0", "--no-browser"]
