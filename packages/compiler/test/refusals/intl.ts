console.log(new Intl.NumberFormat("en").format(1000)); // refused: Intl
