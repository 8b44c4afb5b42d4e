#!/bin/sh
# Reports the wages of a payroll file's active employees by shift, highest total first.
#
# Usage: wages.sh [FILE]
# Without FILE it makes one from employees.jsonl. Set LOMMON if lommon is not on the PATH.
set -eu

here=$(dirname "$0")
lommon=${LOMMON:-lommon}
spec=$here/../payroll/payroll.yaml

records() {
    if [ $# -gt 0 ]; then
        cat -- "$1"
    else
        "$lommon" encode payroll.employee "$here/employees.jsonl" --spec "$spec"
    fi
}

# A name may hold a comma, so each column is found by its distance from the end of the line.
records "$@" |
    "$lommon" decode payroll.employee --spec "$spec" --to csv |
    tr -d '\r' |
    awk -F, '
        NR == 1 { for (i = 1; i <= NF; i++) from_end[$i] = NF - i; next }
        $(NF - from_end["status.active"]) == "true" {
            shift = $(NF - from_end["status.shift"])
            people[shift]++
            wages[shift] += $(NF - from_end["wage"])
        }
        END { for (shift in people) printf "%-6s %3d %10.2f\n", shift, people[shift], wages[shift] }
    ' |
    sort -k3,3nr
