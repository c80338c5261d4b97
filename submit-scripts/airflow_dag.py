"""An example for Airflow 3: decomposes each day's table on YARN.

The driver runs on Airflow's worker, so the task ends with the job's own exit code. Every try has
the same arguments, and goes on from the checkpoint of the one before it.
"""

from datetime import UTC, datetime, timedelta

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

# With exec, the SIGTERM of a timeout reaches the driver, which saves a last checkpoint.
COMMAND = """
exec /opt/spark-rpca/submit-scripts/rpca decompose hdfs:///sensors/input/{{ ds }}.parquet \
    --master yarn --out hdfs:///sensors/results/{{ ds }} --overwrite \
    --checkpoint-dir hdfs:///sensors/checkpoints/{{ ds }} --resume --time-limit 4h
"""

with DAG(
    dag_id="sensor_anomalies",
    schedule="@daily",
    start_date=datetime(2026, 1, 1, tzinfo=UTC),
    catchup=False,
):
    # Exit code 3 counts as a failure here, so a solve that runs out of time gets another try.
    BashOperator(
        task_id="decompose",
        bash_command=COMMAND,
        retries=2,
        retry_delay=timedelta(minutes=5),
        execution_timeout=timedelta(hours=5),
    )
