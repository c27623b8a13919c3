# Alert rules for Prometheus. Each store is one job, whose name starts with "octavo".
groups:
  - name: octavo
    rules:
      - alert: OctavoNotScraped
        expr: up{job=~"octavo.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: OctavoUnavailable
        expr: octavo_health{state="unavailable"} == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot serve. 'octavo status' says why."
      - alert: OctavoDataLost
        expr: max by (job) (octavo_lost_blobs) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Objects of {{ $labels.job }} cannot be read. 'octavo scrub --report' names them."
      - alert: OctavoNoRedundancyLeft
        expr: min by (job) (octavo_survivable_failures{of="disks"}) == 0 and max by (job) (octavo_groups{state="lacking"}) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "One more failed disk would stop {{ $labels.job }}, or lose data."
      - alert: OctavoFull
        expr: max by (job) (octavo_full) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.job }} refuses writes. Delete objects, or add a disk."
      - alert: OctavoRequestsFail
        expr: >-
          sum by (job) (rate(octavo_requests_total{status=~"5..", status!="501"}[5m]))
          / sum by (job) (rate(octavo_requests_total[5m])) > 0.01
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the requests to {{ $labels.job }} fail."
      - alert: OctavoDiskOut
        expr: octavo_disk_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.disk }} on {{ $labels.instance }} is out of service."
      - alert: OctavoNodeDown
        expr: max by (job) (octavo_nodes{state="down"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A node of {{ $labels.job }} is down. 'octavo node list' names it."
      - alert: OctavoStaysDegraded
        expr: max by (job) (octavo_health{state="degraded"}) == 1
        for: 6h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} has not healed in six hours. 'octavo status' says why."
      - alert: OctavoDiskFillsUp
        expr: octavo_disk_free_bytes / octavo_disk_capacity_bytes < 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.disk }} on {{ $labels.instance }} has {{ $value | humanizePercentage }} left."
      - alert: OctavoWorkHeldUp
        expr: octavo_work_held_up > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.work }} on {{ $labels.instance }} keeps failing. The log says why."
      - alert: OctavoJournalSlow
        expr: rate(octavo_journal_sync_seconds_total[5m]) / rate(octavo_journal_entries_total[5m]) > 0.25
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "A write on {{ $labels.instance }} waits {{ $value | humanizeDuration }} for its disks."
      - alert: OctavoCertificateExpires
        expr: octavo_certificate_expiry_timestamp_seconds - time() < 7 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The certificate of {{ $labels.instance }} has less than a week left."
      - alert: OctavoAccessLogDropsLines
        expr: increase(octavo_access_log_dropped_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The access log of {{ $labels.instance }} lacks lines."
