console.log(this);
